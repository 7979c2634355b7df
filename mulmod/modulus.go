package mulmod

import (
	"math/big"
	"slices"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/rings/ring"
	"github.com/modarith/modarith/internal/route"
)

// Modulus is a prepared modulus of any size. Make it with [New].
type Modulus ring.Sealed

// New prepares m.
func New(m *big.Int, opts ...Option) (*Modulus, error) {
	plan, err := fastpath.Select(m, forced(opts))
	if err != nil {
		return nil, err
	}
	return new(Modulus(sealed.Seal(ring.Prepare(open(&plan), nat.FromBig(m, new(arena.Arena)))))), nil
}

func (m *Modulus) ring() *ring.Prepared { return ring.Open((*ring.Sealed)(m)) }

// Value returns a copy of the modulus.
func (m *Modulus) Value() *big.Int { return new(big.Int).Set(m.ring().Int) }

// Plan tells which paths serve m.
func (m *Modulus) Plan() fastpath.Plan { return fastpath.Plan(sealed.Seal(m.ring().Plan)) }

type operation uint8

const (
	add operation = iota
	subtract
	multiply
)

func (m *Modulus) apply(op operation, z, a, b *big.Int) {
	if z == nil {
		return
	}
	p, scratch := m.ring(), arena.Get()
	x, y := ring.ReduceBig(a, p.Limbs, scratch), ring.ReduceBig(b, p.Limbs, scratch)
	switch op {
	case add:
		nat.AddMod(x, x, y, p.Limbs)
	case subtract:
		nat.SubMod(x, x, y, p.Limbs)
	case multiply:
		p.Mul(x, x, y, scratch)
	}
	nat.ToBig(z, x)
	scratch.Put()
}

// Reduce sets z = a mod m.
func (m *Modulus) Reduce(z, a *big.Int) { m.apply(add, z, a, nil) }

// Add sets z = a + b mod m.
func (m *Modulus) Add(z, a, b *big.Int) { m.apply(add, z, a, b) }

// Sub sets z = a - b mod m.
func (m *Modulus) Sub(z, a, b *big.Int) { m.apply(subtract, z, a, b) }

// Neg sets z = -a mod m.
func (m *Modulus) Neg(z, a *big.Int) { m.apply(subtract, z, nil, a) }

// Mul sets z = a*b mod m.
func (m *Modulus) Mul(z, a, b *big.Int) {
	if p := m.ring(); p.Plan.Mul == route.Big && z != nil && a != nil && b != nil {
		bigpath.Mul(z, a, b, p.Int)
	} else {
		m.apply(multiply, z, a, b)
	}
}

// Square sets z = a*a mod m.
func (m *Modulus) Square(z, a *big.Int) { m.Mul(z, a, a) }

// A Residue is a number in the form in which one [Modulus] multiplies fastest.
// It means nothing to any other. The zero value is 0.
//
// As with a big.Int, a copy shares storage with the original: use [Residue.Set].
// To compare two, compare their values.
type Residue struct{ words []uint64 }

// Set sets z = a.
func (z *Residue) Set(a *Residue) {
	if z != nil {
		z.words = append(z.words[:0], or(a, new(Residue)).words...)
	}
}

func (z *Residue) has(size int) bool { return z != nil && len(z.words) == size }

// in returns the words of z, or zeros if it has not been set.
func (z *Residue) in(size int, scratch *arena.Arena) []uint64 {
	if z.has(size) {
		return z.words
	}
	return scratch.Take(size)
}

func (z *Residue) out(size int) []uint64 {
	z.words = slices.Grow(z.words[:0], size)[:size]
	return z.words
}

// ToResidue sets z to the residue of a.
func (m *Modulus) ToResidue(z *Residue, a *big.Int) {
	if z == nil {
		return
	}
	p, scratch := m.ring(), arena.Get()
	c := p.Main.Calc(scratch)
	c.Enter(z.out(p.Main.Size()), ring.ReduceBig(a, p.Limbs, scratch))
	scratch.Put()
}

// FromResidue sets z to the value of a.
func (m *Modulus) FromResidue(z *big.Int, a *Residue) {
	if z == nil {
		return
	}
	p, scratch := m.ring(), arena.Get()
	c, x := p.Main.Calc(scratch), scratch.TakeDirty(len(p.Limbs))
	c.Leave(x, a.in(p.Main.Size(), scratch))
	nat.ToBig(z, x)
	scratch.Put()
}

func (m *Modulus) applyResidue(op operation, z, a, b *Residue) {
	if z == nil {
		return
	}
	r := &m.ring().Main
	size := r.Size()
	if c, ok := r.BareCalc(); ok && z.has(size) && a.has(size) && b.has(size) {
		op.run(&c, z.words, a.words, b.words)
		return
	}
	scratch := arena.Get()
	c, x, y := r.Calc(scratch), a.in(size, scratch), b.in(size, scratch)
	op.run(&c, z.out(size), x, y)
	scratch.Put()
}

func (op operation) run(c *ring.Calc, z, x, y []uint64) {
	switch op {
	case add:
		c.Add(z, x, y)
	case subtract:
		c.Sub(z, x, y)
	case multiply:
		c.Mul(z, x, y)
	}
}

// AddResidue sets z = a + b.
func (m *Modulus) AddResidue(z, a, b *Residue) { m.applyResidue(add, z, a, b) }

// SubResidue sets z = a - b.
func (m *Modulus) SubResidue(z, a, b *Residue) { m.applyResidue(subtract, z, a, b) }

// MulResidue sets z = a*b.
func (m *Modulus) MulResidue(z, a, b *Residue) { m.applyResidue(multiply, z, a, b) }

// SquareResidue sets z = a*a.
func (m *Modulus) SquareResidue(z, a *Residue) { m.applyResidue(multiply, z, a, a) }
