package mulmod

import (
	"cmp"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus64) MulSlices(z, a, b []uint64) error {
	if err := cmp.Or(m.ring().Err(), args.Slices(z, a, b)); err != nil {
		return err
	}
	m.ring().MulSlices(z, a, b)
	return nil
}

// ScaleSlice sets z[i] = a[i]*s mod m, for slices as in [Modulus64.MulSlices].
func (m *Modulus64) ScaleSlice(z, a []uint64, s uint64) error {
	if err := cmp.Or(m.ring().Err(), args.Slices(z, a, a)); err != nil {
		return err
	}
	m.ring().ScaleSlice(z, a, s)
	return nil
}

// Dot returns the sum of a[i]*b[i] mod m. The slices must have one length.
func (m *Modulus64) Dot(a, b []uint64) (uint64, error) {
	if err := cmp.Or(m.ring().Err(), args.SameLength(len(a), len(b))); err != nil {
		return 0, err
	}
	return m.ring().Dot(a, b), nil
}

// MulSlices sets z[i] = a[i]*b[i] mod m. The slices must have one length, and z
// must be the same slice as an input or apart from it.
func (m *Modulus256) MulSlices(z, a, b []uint256.Int) error {
	if err := cmp.Or(m.ring().Err(), args.Slices(z, a, b)); err != nil {
		return err
	}
	m.ring().MulSlices(z, a, b)
	return nil
}

// ScaleSlice sets z[i] = a[i]*s mod m, for slices as in [Modulus256.MulSlices].
func (m *Modulus256) ScaleSlice(z, a []uint256.Int, s *uint256.Int) error {
	if s == nil {
		return errs.ErrNil
	}
	if err := cmp.Or(m.ring().Err(), args.Slices(z, a, a)); err != nil {
		return err
	}
	m.ring().ScaleSlice(z, a, *s)
	return nil
}

// Dot sets z to the sum of a[i]*b[i] mod m. The slices must have one length.
func (m *Modulus256) Dot(z *uint256.Int, a, b []uint256.Int) error {
	if err := cmp.Or(m.ring().Err(), args.NotNil(z), args.SameLength(len(a), len(b))); err != nil {
		return err
	}
	m.ring().Dot(z, a, b)
	return nil
}
