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

// An odd composite m that is no Carmichael number has x^m = x mod m for at most
// 3/5 of all x. It is enough to show that modulo one prime power in m, and by
// Korselt's criterion m has a prime factor p of one of two kinds.
//
//   - p² divides m. Modulo p², the solutions are 0 and at most p-1 units, as p
//     does not divide m-1. That is a share of at most 1/p <= 1/3.
//   - p-1 does not divide m-1. Modulo p, the solutions are 0 and gcd(m-1, p-1)
//     units, which is at most (p-1)/2. That is a share of at most (p+1)/2p. As
//     m-1 is even, p is not 3, so the share is largest at p = 5: 3/5.
//
// So a round gives log2(5/3) = 0.737 bits of certainty. Each base is drawn with
// 64 bits more than m has, which adds less than 2^-64 to its chance of passing.
const (
	shortRounds = 44 // 32/0.737, rounded up, for a chance below 2^-32
	longRounds  = 11 // 8/0.737, rounded up, for 2^-8: long rounds cost much more

	// Only the length in bytes is public, so 505 to 512 bits all count as 512.
	maxShortBits = 512
)

// PassesFermat reports whether the modulus m of s is above 1, and x^m = x mod m for each of
// several random x. It is constant time but for the answer.
func PassesFermat(s *modsecret.Modulus) bool { return passesFermat(s, rand.Uint64) }

func passesFermat(s *modsecret.Modulus, random func() uint64) (passes bool) {
	m := s.Ring.Value()
	rounds := longRounds
	if s.Bits <= maxShortBits {
		rounds = shortRounds
	}
	secret.Run(func(a *arena.Arena) {
		c, ok := s.Ring.Part(ring.Odd).Calc(a, nil), 1^nat.IsWord(m, 1)
		base, gap, x, power := a.TakeDirty(len(m)+1), a.TakeDirty(len(m)), c.Take(1), c.Take(1)
		for range rounds {
			for i := range base {
				base[i] = random()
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
