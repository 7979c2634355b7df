package ring

import (
	"fmt"
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/pow2"
)

// A FixedBase is a base with its tables. It is never written once made.
type FixedBase struct {
	p              *Prepared
	base           []uint64
	expBits        int
	public, secret kernel.Comb
}

// NewFixedBase builds the tables for g < m in at most budget bytes.
func (p *Prepared) NewFixedBase(g []uint64, expBits, budget int, a *arena.Arena) (*FixedBase, error) {
	f := &FixedBase{p: p, base: slices.Clone(g), expBits: expBits}
	if p.Main.kernel.Size() == 0 {
		return f, nil
	}
	entryBytes := 8 * p.Main.kernel.Size()
	if budget < 4*entryBytes {
		return nil, fmt.Errorf("a budget of %d bytes is too small: this modulus needs at least %d", budget, 4*entryBytes)
	}
	fill := func(r *Ring, comb *kernel.Comb) {
		c := r.kernel.Calc(a)
		t := c.Take(1)
		c.Enter(t, r.oddPart(g, a))
		c.FillComb(comb, t)
	}
	entries := budget / entryBytes
	if p.Secure.Ready() == nil {
		// An entry costs about 1/4n of a product on n limbs to read, from the second cache.
		f.secret = kernel.PlanComb(expBits, max(entries/4, 2), 1/float64(4*len(p.Limbs)))
		fill(&p.Secure.Ring, &f.secret)
	}
	f.public = kernel.PlanComb(expBits, entries-f.secret.Entries(), 0)
	fill(&p.Main, &f.public)
	return f, nil
}

// Bytes returns the size of the tables.
func (f *FixedBase) Bytes() int {
	return 8 * f.p.Main.kernel.Size() * (f.public.Entries() + f.secret.Entries())
}

// Exp sets z to the base to the power e. It is not constant time.
func (f *FixedBase) Exp(z, e []uint64, a *arena.Arena) {
	r := &f.p.Main
	if bits := nat.BitLen(e); bits > f.expBits || bits < f.public.Products() || r.kernel.Size() == 0 {
		f.p.Exp(z, f.base, e, a)
		return
	}
	c := r.kernel.Calc(a)
	t := c.Take(1)
	c.CombPower(t, &f.public, e, false)
	c.Leave(z, t)
	r.Finish(z, f.base, e, a)
}

// ExpConstTime is Exp on bytes, in constant time.
func (f *FixedBase) ExpConstTime(z, e []byte) error {
	s := &f.p.Secure
	if err := s.CheckOutput(z); err != nil {
		return err
	}
	secret.Run(func(a *arena.Arena) {
		result, exponent, bits := a.TakeDirty(len(s.m)), nat.FromBytes(e, a), 8*len(e)
		if bits > f.expBits || bits < f.secret.Products() || s.kernel.Size() == 0 {
			s.apply(Raise, result, f.base, exponent, bits, a)
		} else {
			c, even := s.kernel.Calc(a), a.TakeDirty(len(s.joiner))
			t := c.Take(1)
			c.CombPower(t, &f.secret, exponent, true)
			if c.Leave(result, t); s.twos > 0 {
				pow2.ExpConstTime(even, f.base, exponent, bits, s.twos, a)
			}
			s.join(result, even, a)
		}
		nat.ToBytes(z, result)
	})
	return nil
}

// MultiExp sets z to the product of xs[i]^es[i].
func (r *Ring) MultiExp(z []uint64, xs, es [][]uint64, a *arena.Arena) {
	if clear(z); r.kernel.Size() > 0 {
		c := r.kernel.Calc(a)
		residues, t := make([][]uint64, len(xs)), c.Take(1)
		for i, x := range xs {
			residues[i] = c.Take(1)
			c.Enter(residues[i], r.oddPart(x, a))
		}
		c.MultiPower(t, residues, es)
		c.Leave(z, t)
	}
	if r.twos == 0 {
		return
	}
	n := len(r.joiner)
	even, power, next := a.Copy([]uint64{1}, n), a.TakeDirty(n), a.TakeDirty(n)
	for i := 0; i < len(xs) && !a.Stopped(); i++ {
		pow2.Exp(power, xs[i], es[i], r.twos, a)
		nat.Mul(next, even, power)
		even, next = next, even
	}
	r.join(z, even, a)
}
