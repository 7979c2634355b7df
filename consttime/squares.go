package consttime

import (
	"github.com/modarith/modarith/internal/numtheory/secretprime"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// Sqrt sets z to a square root of x modulo the prime m, and returns whether there is one. The
// other root is -z. If m is not prime, it may miss a root, but what it finds is one.
//
// It hides x and the answer. Of m it reveals how many twos divide m-1, and if that is more than
// two, the least number that is no square modulo m. So a prime from [RandomPrime] or
// [RandomSafePrime] reveals nothing new. It takes one power if m is 3 mod 4, and otherwise
// two, and s²/2 squarings for s twos.
func (m *Modulus) Sqrt(z, x *Nat) Choice {
	var exists Choice
	s := m.open()
	s.compute(z, func(t []uint64, a *arena.Arena) {
		value, square := s.reduced(x, a), a.TakeDirty(len(t))
		if k := s.Ring.Whole(); k != nil {
			secretprime.Sqrt(t, value, k, s.Bits, a)
		} else { // the only even prime is 2, where each number is its own root
			nat.Set(t, value)
		}
		s.Ring.MulShortConstTime(square, t, t, a)
		found := nat.Same(square, value)
		nat.Keep(found, t)
		exists = Choice(found)
	})
	return release(&exists)
}

var errEvenJacobi = errs.OfKind(&errs.ErrArgument, "the Jacobi symbol needs an odd modulus")

// Jacobi returns the Jacobi symbol (x/m), which is 1, -1 or 0, and as secret as x. For a prime m
// that tells whether x is a square, is none, or is 0. It is an error if m is even.
func (m *Modulus) Jacobi(x *Nat) (int, error) {
	if !m.prepared() {
		return 0, errs.ErrUnprepared
	}
	s := m.open()
	if s.Ring.Whole() == nil {
		return 0, errEvenJacobi
	}
	var symbol uint64
	secret.Run(func(a *arena.Arena) { symbol = uint64(gcd.JacobiOfSecrets(s.reduced(x, a), s.limbs, s.Bits, a)) })
	return int(release(&symbol)), nil
}
