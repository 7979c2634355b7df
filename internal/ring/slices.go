package ring

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/holiman/uint256"
)

// CheckLengths returns an error unless the lengths of two slices are equal.
func CheckLengths(n, m int) error {
	if n != m {
		return fmt.Errorf("slices differ in length: %d and %d", n, m)
	}
	return nil
}

var errOverlap = errors.New("output overlaps part of an input")

// CheckSlices returns an error unless the slices have one length, and z is the
// same slice as each input or apart from it.
func CheckSlices[T uint64 | uint256.Int](z, a, b []T) error {
	for _, in := range [...][]T{a, b} {
		if err := CheckLengths(len(z), len(in)); err != nil {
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
