// Package args checks the arguments of exported functions.
package args

import (
	"fmt"
	"math/big"
	"unsafe"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// Big returns an error unless m is positive and no operand is nil.
func Big(m *big.Int, operands ...*big.Int) error {
	switch {
	case m == nil:
		return errs.ErrNilModulus
	case m.Sign() == 0:
		return errs.ErrZeroModulus
	case m.Sign() < 0:
		return errs.ErrNegativeModulus
	}
	return NotNil(operands...)
}

// Uint256 returns an error if the 256-bit modulus m is nil or 0, or an operand is nil.
func Uint256[T ~[4]uint64](m *T, operands ...*T) error {
	switch {
	case m == nil:
		return errs.ErrNilModulus
	case (*m)[0]|(*m)[1]|(*m)[2]|(*m)[3] == 0:
		return errs.ErrZeroModulus
	}
	return NotNil(operands...)
}

// NotNil returns ErrNil if an operand is nil.
func NotNil[T any](operands ...*T) error {
	for _, x := range operands {
		if x == nil {
			return errs.ErrNil
		}
	}
	return nil
}

// SameLength returns an error unless the lengths of two slices are equal.
func SameLength(n, m int) error {
	if n != m {
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("slices differ in length: %d and %d", n, m))
	}
	return nil
}

var errOverlap = errs.OfKind(&errs.ErrArgument, "output overlaps part of an input")

// Slices returns an error unless the slices have one length, and z is the
// same slice as each input or apart from it.
func Slices[T uint64 | uint256.Int](z, a, b []T) error {
	for _, in := range [...][]T{a, b} {
		if err := SameLength(len(z), len(in)); err != nil {
			return err
		}
		if len(z) == 0 {
			continue
		}
		p, q := uintptr(unsafe.Pointer(&z[0])), uintptr(unsafe.Pointer(&in[0]))
		if gap := max(p, q) - min(p, q); gap > 0 && gap < uintptr(len(z))*unsafe.Sizeof(z[0]) {
			return errOverlap
		}
	}
	return nil
}

// Output returns an error unless the output z has size bytes.
func Output(z []byte, size int) error {
	if len(z) != size {
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the output has %d bytes, but the modulus has %d", len(z), size))
	}
	return nil
}
