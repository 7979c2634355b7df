package ring

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/generic"
	"github.com/modarith/modarith/internal/gnark"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/route"
	"github.com/modarith/modarith/internal/vec"
)

// Fixed is a prepared modulus of up to 256 bits. Its methods take any operands,
// except that residues are below M. A residue is x * 2^256 if the plan has a
// Kernel256, and otherwise x. A Fixed is never written once made.
type Fixed struct {
	M      uint256.Int
	Consts [6]uint64 // as in package generic
	Path   route.Path

	rr         uint256.Int
	reciprocal [5]uint64
	field      gnark.Field
	general    Sealed

	vector    bool
	wide      vec.Wide
	wideShift uint256.Int // the residue of 2^vec.WideBits
}

// SealedFixed is the definition of mulmod.Modulus256.
type SealedFixed = sealed.Value[Fixed]

// NewFixed prepares m.
func NewFixed(plan *route.Plan, m *uint256.Int) Fixed {
	var heap arena.Arena
	limbs := nat.Trim(m[:])
	f := Fixed{
		M: *m, Path: plan.Kernel256, reciprocal: uint256.Reciprocal(m),
		field: gnark.Find(limbs), general: sealed.Seal(Prepare(plan, limbs)),
	}
	powerOfTwo := func(k int) (z uint256.Int) {
		copy(z[:], nat.PowerOfTwo(k, limbs, &heap))
		return z
	}
	if m[0]&1 == 1 {
		f.Consts, f.rr = [6]uint64(generic.Consts(m[:], &heap)), powerOfTwo(512)
		if f.vector = plan.IFMA; f.vector {
			rr, shift := powerOfTwo(2*vec.WideBits), powerOfTwo(vec.WideBits)
			f.wide = vec.NewWide(m[:], rr[:])
			f.Enter(&f.wideShift, &shift)
		}
	}
	return f
}

// General returns the same modulus, prepared for limbs.
func (f *Fixed) General() *Prepared { return Open(&f.general) }

// Err returns an error if f was never prepared.
func (f *Fixed) Err() error { return f.General().Err }

// Reduce returns x mod M: x itself if it is in range, and otherwise spare.
func (f *Fixed) Reduce(spare, x *uint256.Int) *uint256.Int {
	if x.Lt(&f.M) {
		return x
	}
	return spare.Mod(x, &f.M)
}

// MulResidue sets z to the product of two residues.
func (f *Fixed) MulResidue(z, x, y *uint256.Int) {
	switch f.Path {
	case route.ADX:
		adx.Mul4((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y), &f.Consts)
	case route.Generic:
		generic.Mul4((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y), &f.Consts)
	case route.Gnark:
		f.field.Mul(z[:], x[:], y[:])
	default:
		f.Mul(z, x, y)
	}
}

// Enter sets z to the residue of x.
func (f *Fixed) Enter(z, x *uint256.Int) {
	var spare uint256.Int
	if x = f.Reduce(&spare, x); f.Path == route.Auto {
		*z = *x
	} else {
		f.MulResidue(z, x, &f.rr)
	}
}

// Leave sets z to the value of the residue x.
func (f *Fixed) Leave(z, x *uint256.Int) {
	if f.Path == route.Auto {
		*z = *x
	} else {
		f.MulResidue(z, x, &uint256.Int{1})
	}
}

// Mul sets z = x*y.
func (f *Fixed) Mul(z, x, y *uint256.Int) {
	var t, u uint256.Int
	switch p := f.General(); {
	case p.Plan.Mul == route.Uint256:
		z.MulModWithReciprocal(x, y, &f.M, &f.reciprocal)
	case f.Path != route.Auto:
		f.Enter(&t, x)
		f.MulResidue(z, &t, f.Reduce(&u, y))
	default:
		a, n := arena.Get(), len(p.Limbs)
		t, u = *f.Reduce(&t, x), *f.Reduce(&u, y)
		p.Mul(t[:n], t[:n], u[:n], a)
		a.Put()
		*z = t
	}
}

// Exp sets z = x^e.
func (f *Fixed) Exp(z, x *uint256.Int, e []uint64) {
	var t uint256.Int
	p, a := f.General(), arena.Get()
	p.Exp(t[:len(p.Limbs)], x[:], e, a)
	a.Put()
	*z = t
}

// Inverse sets z = 1/x and reports true, or sets z = gcd(x, M) and reports false.
func (f *Fixed) Inverse(z, x *uint256.Int) bool {
	p, a := f.General(), arena.Get()
	t, n := *f.Reduce(new(uint256.Int), x), len(p.Limbs)
	found := p.Inverse(t[:n], t[:n], a)
	a.Put()
	*z = t
	return found
}

// MulSlices sets z[i] = a[i]*b[i].
func (f *Fixed) MulSlices(z, a, b []uint256.Int) {
	done := 0
	if f.vector {
		done = f.wide.Mul(z, a, b)
	}
	for i := done; i < len(z); i++ {
		f.Mul(&z[i], &a[i], &b[i])
	}
}

// ScaleSlice sets z[i] = a[i]*s.
func (f *Fixed) ScaleSlice(z, a []uint256.Int, s uint256.Int) {
	var t uint256.Int
	done := 0
	if f.vector {
		f.MulResidue(&t, f.Reduce(&t, &s), &f.wideShift)
		done = f.wide.Scale(z, a, &t)
	}
	f.Enter(&s, &s)
	for i := done; i < len(z); i++ {
		f.MulResidue(&z[i], f.Reduce(&t, &a[i]), &s)
	}
}

// Dot sets z to the sum of a[i]*b[i].
func (f *Fixed) Dot(z *uint256.Int, a, b []uint256.Int) {
	var sum [10]uint64
	var t, u uint256.Int
	p, done := f.General(), 0
	if p.Plan.IFMA {
		done = vec.DotWide(&sum, a, b)
	}
	var rest uint256.Int // the sum of the other products, over the residues' factor
	for i := done; i < len(a); i++ {
		f.MulResidue(&t, f.Reduce(&t, &a[i]), f.Reduce(&u, &b[i]))
		generic.Add4((*[4]uint64)(&rest), (*[4]uint64)(&rest), (*[4]uint64)(&t), (*[4]uint64)(&f.M))
	}
	f.Enter(&rest, &rest)
	var buf [16]uint64
	scratch := arena.On(buf[:])
	nat.Rem(t.Clear()[:len(p.Limbs)], sum[:], p.Limbs, &scratch)
	generic.Add4((*[4]uint64)(z), (*[4]uint64)(&rest), (*[4]uint64)(&t), (*[4]uint64)(&f.M))
}
