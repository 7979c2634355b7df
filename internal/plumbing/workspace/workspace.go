// Package workspace has the one type that the calculator shares with every family of kernels.
package workspace

import "github.com/modarith/modarith/internal/plumbing/cancel"

// A Workspace is what a product needs besides its operands. It is passed by pointer so that
// all the arguments of a call fit in registers.
type Workspace struct {
	Consts []uint64 // of the modulus, in the family's own layout; never written
	Work   []uint64 // scratch, for one goroutine
	Stop   cancel.Signal
}
