// Package mod256 is arithmetic modulo any number of up to 256 bits.
package mod256

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A Modulus is a prepared modulus of up to 256 bits. Its methods take any operands,
// except that residues are below M. A residue is x * 2^256 if Four is ready, and
// otherwise x. A Modulus is never written once made.
type Modulus struct {
	M    uint256.Int
	Four kernel.Four

	rr         uint256.Int // 2^512 mod M
	reciprocal [5]uint64
	general    *modbig.Modulus

	vector       kernel.WideSlices
	vectorFactor uint256.Int // the residue of vector.Factor
}

// New prepares m > 0.
func New(p *plan.Plan, m *uint256.Int) Modulus {
	limbs := nat.Trim(m[:])
	f := Modulus{M: *m, reciprocal: uint256.Reciprocal(m), general: modbig.New(p, limbs, nil), vector: kernel.NewWideSlices(m, p.Units)}
	if p.Four != kernel.None {
		f.Four = kernel.NewFour(p.Four, (*[4]uint64)(m))
		copy(f.rr[:], nat.PowerOfTwo(512, limbs, new(arena.Arena), nil))
	}
	f.Enter(&f.vectorFactor, &f.vector.Factor)
	return f
}

// General returns the same modulus, prepared for limbs.
func (f *Modulus) General() *modbig.Modulus { return modbig.OrUnprepared(f.general) }

// Err returns an error if f was never prepared.
func (f *Modulus) Err() error { return f.General().Err }

// MulResidue sets z to the product of two residues.
func (f *Modulus) MulResidue(z, x, y *uint256.Int) {
	switch {
	case f.Four.InAssembly():
		f.Four.MulInAssembly((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y))
	case f.Four.Ready():
		f.Four.Mul((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y))
	default:
		f.Mul(z, x, y)
	}
}

// Reduce returns x mod M: x itself if it is in range, and otherwise spare.
func (f *Modulus) Reduce(spare, x *uint256.Int) *uint256.Int {
	if x.Lt(&f.M) {
		return x
	}
	return spare.Mod(x, &f.M)
}

// Enter sets z to the residue of x.
func (f *Modulus) Enter(z, x *uint256.Int) {
	var spare uint256.Int
	x = f.Reduce(&spare, x)
	if !f.Four.Ready() {
		*z = *x
	} else {
		f.MulResidue(z, x, &f.rr)
	}
}

// Leave sets z to the value of the residue x.
func (f *Modulus) Leave(z, x *uint256.Int) {
	if !f.Four.Ready() {
		*z = *x
	} else {
		f.MulResidue(z, x, &uint256.Int{1})
	}
}

// Mul sets z = x*y mod M.
func (f *Modulus) Mul(z, x, y *uint256.Int) {
	var t, u uint256.Int
	switch p := f.General(); {
	case p.Plan.Mul == plan.ByUint256:
		z.MulModWithReciprocal(x, y, &f.M, &f.reciprocal)
	case f.Four.Ready():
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

// Exp sets z = x^e mod M.
func (f *Modulus) Exp(z, x *uint256.Int, e []uint64) {
	var t uint256.Int
	p, a := f.General(), arena.Get()
	p.Exp(t[:len(p.Limbs)], x[:], e, a)
	a.Put()
	*z = t
}

// Inverse sets z = 1/x and reports true, or sets z = gcd(x, M) and reports false.
func (f *Modulus) Inverse(z, x *uint256.Int) bool {
	p, a := f.General(), arena.Get()
	t, n := *f.Reduce(new(uint256.Int), x), len(p.Limbs)
	found := p.Inverse(t[:n], t[:n], a, nil)
	a.Put()
	*z = t
	return found
}
