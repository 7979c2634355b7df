package ring

import (
	"math/rand/v2"
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// PassesFermat reports whether m > 1, and x^m = x mod m for some random x. It is
// constant time but for the answer.
func (s *Secure) PassesFermat() (passes bool) {
	rounds := 11 // a composite that is no Carmichael number passes each with at most 3/5
	if s.bits < 512 {
		rounds = 44
	}
	secret.Run(func(a *arena.Arena) {
		c, ok := s.kernel.Calc(a), 1^nat.IsWord(s.m, 1)
		base, gap, x, power := a.TakeDirty(len(s.m)+1), a.TakeDirty(len(s.m)), c.Take(1), c.Take(1)
		for range rounds {
			for i := range base {
				base[i] = rand.Uint64()
			}
			c.EnterWide(x, base)
			c.PowerConstTime(power, x, s.m, nil, s.bits)
			c.Sub(power, power, x)
			c.Leave(gap, power)
			ok &= nat.IsWord(gap, 0)
		}
		passes = secret.Reveal(ok)
	})
	return passes
}

// A CRT is a product of secret primes. It is never written once made.
type CRT struct {
	Size  int // of the product, in bytes
	limbs int // enough for the product
	parts []crtPart
}

type crtPart struct {
	*Secure
	order  nat.Barrett    // p-1
	before []uint64       // the product of the earlier primes
	joiner []uint64       // its inverse mod p
	pair   kernel.Modulus // this prime and the next, if they run side by side
}

// NewCRT prepares the product of primes in constant time. It reveals the
// product's length in bytes, and whether the primes are coprime, as they must be.
func NewCRT(primes []*Secure) (crt *CRT, ok bool) {
	crt = &CRT{parts: make([]crtPart, len(primes))}
	secret.Run(func(a *arena.Arena) {
		product, coprime := []uint64{1}, nat.Choice(1)
		for i, p := range primes {
			order := a.Copy(p.m, len(p.m))
			order[0]--
			part := crtPart{Secure: p, order: nat.NewBarrett(order, a), before: slices.Clone(product), joiner: make([]uint64, len(p.m))}
			c := p.kernel.Calc(a)
			t := c.Take(1)
			c.EnterWide(t, product)
			c.Leave(part.joiner, t)
			coprime &= gcd.InverseConstTime(part.joiner, part.joiner, p.m, p.bits, a)
			if i+1 < len(primes) && (i == 0 || crt.parts[i-1].pair.Size() == 0) {
				part.pair = kernel.Pair(&p.kernel, &primes[i+1].kernel)
			}
			crt.parts[i], crt.limbs = part, crt.limbs+len(p.m)
			product = a.TakeDirty(crt.limbs)
			nat.Mul(product, part.before, p.m)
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
func (p *crtPart) exponent(e []uint64, a *arena.Arena) []uint64 {
	short := p.order.Rem(e, a)
	nat.Assign(nat.IsWord(short, 0)&^nat.IsWord(e, 0), short, p.order.Divisor())
	return short
}

// add extends sum, the result modulo the earlier primes, to this one, where its
// residue is to be power. It overwrites power.
func (p *crtPart) add(sum, power []uint64, a *arena.Arena) {
	c := p.kernel.Calc(a)
	t, digit, term := c.Take(1), a.TakeDirty(len(p.m)), a.TakeDirty(len(sum))
	c.EnterWide(t, sum[:len(p.before)])
	c.Sub(power, power, t)
	c.MulLeave(digit, power, p.joiner)
	nat.Mul(term, p.before, digit)
	nat.Add(sum, sum, term)
}

// Exp sets z = x^e, in constant time.
func (crt *CRT) Exp(z, x, e []byte) {
	secret.Run(func(a *arena.Arena) {
		base, exponent, sum := nat.FromBytes(x, a), nat.FromBytes(e, a), a.Take(crt.limbs)
		for rest := crt.parts; len(rest) > 0; {
			group, k := rest[:1], &rest[0].kernel
			if rest[0].pair.Size() > 0 {
				group, k = rest[:2], &rest[0].pair
			}
			rest = rest[len(group):]

			both, size := k.Calc(a), group[0].kernel.Size()
			powers, expBits := both.Take(1), 0
			var exponents [2][]uint64
			for i := range group {
				p := &group[i]
				c := p.kernel.Calc(a)
				c.EnterWide(powers[i*size:][:size], base)
				exponents[i], expBits = p.exponent(exponent, a), max(expBits, p.bits)
			}
			both.PowerConstTime(powers, powers, exponents[0], exponents[1], min(expBits, 8*len(e)))
			for i := range group {
				group[i].add(sum, powers[i*size:][:size], a)
			}
		}
		nat.ToBytes(z, sum)
	})
}
