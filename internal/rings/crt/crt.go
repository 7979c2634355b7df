// Package crt works modulo a product of secret factors, by the Chinese remainder theorem
// and in constant time.
package crt

import (
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// A Modulus is a product of coprime secret factors. It is never written once made.
type Modulus struct {
	Size  int // of the product, in bytes
	Limbs int // enough for the product of any such factors
	parts []part
}

type part struct {
	*modsecret.Modulus
	before []uint64        // the product of the earlier factors
	joiner []uint64        // its inverse modulo this one
	pair   *kernel.Modulus // this factor and the next, if they run side by side
}

// New prepares the product of the factors. It reveals the product's length in bytes, and
// whether they are coprime, as they must be.
func New(factors []*modsecret.Modulus, a *arena.Arena) (crt *Modulus, ok bool) {
	crt = &Modulus{parts: make([]part, len(factors))}
	product, coprime := []uint64{1}, nat.Choice(1)
	for i, factor := range factors {
		m := factor.Ring.Value()
		p := part{Modulus: factor, before: slices.Clone(product), joiner: make([]uint64, len(m))}
		coprime &= factor.Ring.InverseConstTime(p.joiner, product, factor.Bits, a)
		if i+1 < len(factors) && (i == 0 || crt.parts[i-1].pair == nil) {
			p.pair = pair(factor, factors[i+1])
		}
		crt.parts[i], crt.Limbs = p, crt.Limbs+len(m)
		product = a.TakeDirty(crt.Limbs)
		nat.Mul(product, p.before, m)
	}
	crt.Size = modsecret.RevealSize(product)
	return crt, secret.Reveal(coprime)
}

// pair returns two factors as one modulus, or nil if their powers are faster one after the other.
// Those of a square are, as its two halves already run side by side.
func pair(p, q *modsecret.Modulus) *kernel.Modulus {
	if p.Ring.Whole() != nil && q.Ring.Whole() != nil && !p.Ring.HasSquare() && !q.Ring.HasSquare() {
		if both, ok := kernel.Pair(p.Ring.Whole(), q.Ring.Whole()); ok {
			return &both
		}
	}
	return nil
}

// Wipe zeroes the memory of the product and of its factors, after which none of them may be used.
func (crt *Modulus) Wipe() {
	for _, p := range crt.parts {
		p.Ring.Wipe()
		clear(p.before)
		clear(p.joiner)
		if p.pair != nil {
			p.pair.Wipe()
		}
	}
}

// Count returns how many factors there are.
func (crt *Modulus) Count() int { return len(crt.parts) }

// extend turns sum, the result modulo the earlier factors, into the one that is also
// remainder modulo this factor. That is a step of Garner's method.
func (p *part) extend(sum, remainder []uint64, a *arena.Arena) {
	mark, m := a.Mark(), p.Ring.Value()
	gap, digit, term := a.TakeDirty(len(m)), a.TakeDirty(len(m)), a.TakeDirty(len(sum))
	p.Ring.ReduceConstTime(gap, sum[:len(p.before)], a)
	nat.SubMod(gap, remainder, gap, m)
	p.Ring.MulShortConstTime(digit, gap, p.joiner, a)
	nat.Mul(term, p.before, digit)
	nat.Add(sum, sum, term)
	a.Release(mark)
}

// Combine returns, in Limbs limbs, the number that is remainder(i) modulo factor i. The
// remainders need not be reduced.
func (crt *Modulus) Combine(remainder func(i int) []uint64, a *arena.Arena) []uint64 {
	sum := a.Take(crt.Limbs)
	for i := range crt.parts {
		p := &crt.parts[i]
		reduced := a.TakeDirty(len(p.joiner))
		p.Ring.ReduceConstTime(reduced, remainder(i), a)
		p.extend(sum, reduced, a)
	}
	return sum
}

// Exp returns, in Limbs limbs, the number that is x^e modulo factor i, where exponent(i)
// gives e and a bound on its bits.
func (crt *Modulus) Exp(x []uint64, exponent func(i int) (e []uint64, bits int), a *arena.Arena, stop cancel.Signal) []uint64 {
	sum := a.Take(crt.Limbs)
	for i := 0; i < len(crt.parts) && !stop.Stopped(); i++ {
		mark, p := a.Mark(), &crt.parts[i]
		e, bits := exponent(i)
		power := a.TakeDirty(len(p.joiner))
		if p.pair == nil {
			p.Ring.ExpConstTime(power, x, e, bits, a, stop)
			p.extend(sum, power, a)
			a.Release(mark)
			continue
		}
		i++
		q := &crt.parts[i]
		next, nextBits := exponent(i)
		both, first, second := p.pair.Calc(a, stop), p.Ring.Whole().Calc(a, nil), q.Ring.Whole().Calc(a, nil)
		powers, half := both.Take(1), first.Size()
		first.EnterWide(powers[:half], x)
		second.EnterWide(powers[half:], x)
		both.PowerConstTime(powers, powers, max(bits, nextBits), e, next)
		first.Leave(power, powers[:half])
		p.extend(sum, power, a)
		power = a.TakeDirty(len(q.joiner))
		second.Leave(power, powers[half:])
		q.extend(sum, power, a)
		a.Release(mark)
	}
	return sum
}
