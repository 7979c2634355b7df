package mulmod

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/ring"
	"github.com/modarith/modarith/internal/route"
)

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus64) MulSlices(z, a, b []uint64) error {
	if err := ring.CheckSlices(z, a, b); err != nil {
		return err
	}
	m.ring().MulSlices(z, a, b)
	return nil
}

// ScaleSlice sets z[i] = a[i]*s mod m, for slices as in [Modulus64.MulSlices].
func (m *Modulus64) ScaleSlice(z, a []uint64, s uint64) error {
	if err := ring.CheckSlices(z, a, a); err != nil {
		return err
	}
	m.ring().ScaleSlice(z, a, s)
	return nil
}

// Dot returns the sum of a[i]*b[i] mod m. The slices must have one length.
func (m *Modulus64) Dot(a, b []uint64) (uint64, error) {
	if len(a) != len(b) {
		return 0, ring.LengthError(len(a), len(b))
	}
	return m.ring().Dot(a, b), nil
}

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus256) MulSlices(z, a, b []uint256.Int) error {
	if err := ring.CheckSlices(z, a, b); err != nil {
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
	if err := ring.CheckSlices(z, a, a); err != nil {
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
		return ring.LengthError(len(a), len(b))
	}
	m.ring().Dot(z, a, b)
	return nil
}
