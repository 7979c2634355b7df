package mulmod

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/route"
)

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus64) MulSlices(z, a, b []uint64) error {
	if err := checkSlices(z, a, b); err != nil {
		return err
	}
	m.ring().MulSlices(z, a, b)
	return nil
}

// ScaleSlice sets z[i] = a[i]*s mod m, for slices as in [Modulus64.MulSlices].
func (m *Modulus64) ScaleSlice(z, a []uint64, s uint64) error {
	if err := checkSlices(z, a, a); err != nil {
		return err
	}
	m.ring().ScaleSlice(z, a, s)
	return nil
}

// Dot returns the sum of a[i]*b[i] mod m. The slices must have one length.
func (m *Modulus64) Dot(a, b []uint64) (uint64, error) {
	if len(a) != len(b) {
		return 0, lengthError(len(a), len(b))
	}
	return m.ring().Dot(a, b), nil
}

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus256) MulSlices(z, a, b []uint256.Int) error {
	if err := checkSlices(z, a, b); err != nil {
		return err
	}
	m.ring().MulSlices(z, a, b)
	return nil
}

// ScaleSlice sets z[i] = a[i]*s mod m, for slices as in [Modulus256.MulSlices].
func (m *Modulus256) ScaleSlice(z, a []uint256.Int, s *uint256.Int) error {
	if s == nil {
		return route.ErrNil
	}
	if err := checkSlices(z, a, a); err != nil {
		return err
	}
	m.ring().ScaleSlice(z, a, *s)
	return nil
}

// Dot sets z to the sum of a[i]*b[i] mod m. The slices must have one length.
func (m *Modulus256) Dot(z *uint256.Int, a, b []uint256.Int) error {
	switch {
	case z == nil:
		return route.ErrNil
	case len(a) != len(b):
		return lengthError(len(a), len(b))
	}
	m.ring().Dot(z, a, b)
	return nil
}

func lengthError(n, m int) error { return fmt.Errorf("slices differ in length: %d and %d", n, m) }

var errOverlap = errors.New("output overlaps part of an input")

func checkSlices[T uint64 | uint256.Int](z, a, b []T) error {
	for _, in := range [...][]T{a, b} {
		if len(in) != len(z) {
			return lengthError(len(z), len(in))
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
