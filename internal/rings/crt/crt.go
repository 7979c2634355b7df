// Package crt raises to powers modulo a product of secret primes, by the Chinese
// remainder theorem and in constant time.
package crt

import (
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/internal/rings/ring"
)

// A Modulus is a product of secret primes. It is never written once made.
type Modulus struct {
	Size  int // of the product, in bytes
	limbs int // enough for the product
	parts []part
}

type part struct {
	kernel *kernel.Modulus
	bits   int             // p is below 2^bits
	order  nat.Barrett     // p-1
	before []uint64        // the product of the earlier primes
	joiner []uint64        // its inverse mod p
	pair   *kernel.Modulus // this prime and the next, if they run side by side
}

// New prepares the product of primes in constant time. It reveals the
// product's length in bytes, and whether the primes are coprime, as they must be.
func New(primes []*modsecret.Modulus) (crt *Modulus, ok bool) {
	crt = &Modulus{parts: make([]part, len(primes))}
	secret.Run(func(a *arena.Arena) {
		product, coprime := []uint64{1}, nat.Choice(1)
		for i, prime := range primes {
			p := part{kernel: prime.Ring.Part(ring.Odd), bits: prime.Bits}
			m := p.kernel.Value()
			order := a.Copy(m, len(m))
			order[0]--
			p.order, p.before, p.joiner = nat.NewBarrett(order, a), slices.Clone(product), make([]uint64, len(m))
			c := p.kernel.Calc(a, nil)
			t := c.Take(1)
			c.EnterWide(t, product)
			c.Leave(p.joiner, t)
			coprime &= gcd.InverseConstTime(p.joiner, p.joiner, m, p.bits, a)
			if i+1 < len(primes) && (i == 0 || crt.parts[i-1].pair == nil) {
				if pair, ok := kernel.Pair(p.kernel, primes[i+1].Ring.Part(ring.Odd)); ok {
					p.pair = &pair
				}
			}
			crt.parts[i], crt.limbs = p, crt.limbs+len(m)
			product = a.TakeDirty(crt.limbs)
			nat.Mul(product, p.before, m)
		}
		crt.Size = 8 * crt.limbs
		for secret.Reveal(nat.Equal(nat.Window(product, 8*crt.Size-8)&0xff, 0)) {
			crt.Size--
		}
		ok = secret.Reveal(coprime)
	})
	return crt, ok
}

// exponent returns e mod p-1, but p-1 for 0 unless e is 0: a multiple of p must
// not be raised to the power 0.
func (p *part) exponent(e []uint64, a *arena.Arena) []uint64 {
	short := p.order.Rem(e, a)
	nat.Assign(nat.IsWord(short, 0)&^nat.IsWord(e, 0), short, p.order.Divisor())
	return short
}

// add extends sum, the result modulo the earlier primes, to this one, where its
// residue is to be power. It overwrites power.
func (p *part) add(sum, power []uint64, a *arena.Arena) {
	c := p.kernel.Calc(a, nil)
	t, digit, term := c.Take(1), a.TakeDirty(len(p.joiner)), a.TakeDirty(len(sum))
	c.EnterWide(t, sum[:len(p.before)])
	c.Sub(power, power, t)
	c.MulLeave(digit, power, p.joiner)
	nat.Mul(term, p.before, digit)
	nat.Add(sum, sum, term)
}

// Exp sets z = x^e, in constant time.
func (crt *Modulus) Exp(z, x, e []byte) {
	secret.Run(func(a *arena.Arena) {
		base, exponent, sum := nat.FromBytes(x, a), nat.FromBytes(e, a), a.Take(crt.limbs)
		for rest := crt.parts; len(rest) > 0; {
			group, k := rest[:1], rest[0].kernel
			if rest[0].pair != nil {
				group, k = rest[:2], rest[0].pair
			}
			rest = rest[len(group):]

			both, size := k.Calc(a, nil), group[0].kernel.Size()
			powers, expBits := both.Take(1), 0
			var exponents [2][]uint64
			for i := range group {
				p := &group[i]
				c := p.kernel.Calc(a, nil)
				c.EnterWide(powers[i*size:][:size], base)
				exponents[i], expBits = p.exponent(exponent, a), max(expBits, p.bits)
			}
			both.PowerConstTime(powers, powers, min(expBits, 8*len(e)), exponents[:len(group)]...)
			for i := range group {
				group[i].add(sum, powers[i*size:][:size], a)
			}
		}
		nat.ToBytes(z, sum)
	})
}
