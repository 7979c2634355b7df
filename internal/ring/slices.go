package ring

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/holiman/uint256"
)

// LengthError is the error for slices of two lengths.
func LengthError(n, m int) error { return fmt.Errorf("slices differ in length: %d and %d", n, m) }

var errOverlap = errors.New("output overlaps part of an input")

// CheckSlices returns an error unless the slices have one length, and z is the
// same slice as each input or apart from it.
func CheckSlices[T uint64 | uint256.Int](z, a, b []T) error {
	for _, in := range [...][]T{a, b} {
		if len(in) != len(z) {
			return LengthError(len(z), len(in))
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
