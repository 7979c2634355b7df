package mod256

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// MulSlices sets z[i] = a[i]*b[i] mod M.
func (f *Modulus) MulSlices(z, a, b []uint256.Int) {
	done := 0
	if f.vector.Serves() {
		done = f.vector.Mul(z, a, b)
	}
	for i := done; i < len(z); i++ {
		f.Mul(&z[i], &a[i], &b[i])
	}
}

// ScaleSlice sets z[i] = a[i]*s mod M.
func (f *Modulus) ScaleSlice(z, a []uint256.Int, s uint256.Int) {
	var t uint256.Int
	done := 0
	if f.vector.Serves() {
		f.MulResidue(&t, f.Reduce(&t, &s), &f.vectorFactor)
		done = f.vector.Scale(z, a, &t)
	}
	f.Enter(&s, &s)
	for i := done; i < len(z); i++ {
		f.MulResidue(&z[i], f.Reduce(&t, &a[i]), &s)
	}
}

// Dot sets z to the sum of a[i]*b[i], mod M.
func (f *Modulus) Dot(z *uint256.Int, a, b []uint256.Int) {
	var sum [10]uint64
	var t, u uint256.Int
	p, done := f.General(), f.vector.Dot(&sum, a, b)
	var rest uint256.Int // the sum of the other products, divided by R, which Enter makes up for
	for i := done; i < len(a); i++ {
		f.MulResidue(&t, f.Reduce(&t, &a[i]), f.Reduce(&u, &b[i]))
		nat.AddMod4((*[4]uint64)(&rest), (*[4]uint64)(&rest), (*[4]uint64)(&t), (*[4]uint64)(&f.M))
	}
	f.Enter(&rest, &rest)
	var buf [16]uint64
	scratch := arena.On(buf[:])
	nat.Rem(t.Clear()[:len(p.Limbs)], sum[:], p.Limbs, &scratch, nil)
	nat.AddMod4((*[4]uint64)(z), (*[4]uint64)(&rest), (*[4]uint64)(&t), (*[4]uint64)(&f.M))
}
