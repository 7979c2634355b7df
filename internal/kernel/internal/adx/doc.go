// Package adx is constant-time Montgomery multiplication with MULX, ADCX and
// ADOX, for moduli of two limbs or more. The caller checks that the CPU has them.
//
// Arguments and results are those of package generic, its portable twin, but with
// this package's Consts and WorkSize.
package adx

import "github.com/modarith/modarith/internal/plumbing/cancel"

// A Context is what a product needs besides its operands. It is passed by pointer so that
// all the arguments of a call fit in registers.
type Context struct {
	Consts, Work []uint64
	Stop         cancel.Signal
}
