// Package secretprime tests secret numbers for primality, in constant time.
package secretprime

import (
	"math/rand/v2"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/internal/rings/ring"
)

// PassesFermat reports whether m > 1, and x^m = x mod m for some random x. It is
// constant time but for the answer.
func PassesFermat(s *modsecret.Modulus) (passes bool) {
	m := s.Ring.Value()
	rounds := 11 // a composite that is no Carmichael number passes each with at most 3/5
	if s.Bits < 512 {
		rounds = 44
	}
	secret.Run(func(a *arena.Arena) {
		c, ok := s.Ring.Part(ring.Odd).Calc(a, nil), 1^nat.IsWord(m, 1)
		base, gap, x, power := a.TakeDirty(len(m)+1), a.TakeDirty(len(m)), c.Take(1), c.Take(1)
		for range rounds {
			for i := range base {
				base[i] = rand.Uint64()
			}
			c.EnterWide(x, base)
			c.PowerConstTime(power, x, s.Bits, m)
			c.Sub(power, power, x)
			c.Leave(gap, power)
			ok &= nat.IsWord(gap, 0)
		}
		passes = secret.Reveal(ok)
	})
	return passes
}
