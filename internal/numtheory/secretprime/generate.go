package secretprime

import (
	"io"
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// searchRounds is the count of Miller and Rabin's rounds in a search. A composite passes with a chance
// of at most 4^-72, and fewer than 2^16 are expected before a prime. So the result is composite less
// than once in 2^128 times.
const searchRounds = 72

// Generate returns a uniform prime among those of exactly length >= 8 bits that have their top
// two bits set and are 3 mod 4. Once stopped, it returns an error or a number that means
// nothing.
//
// Every candidate is a fresh draw, so what the search reveals about those that fail says nothing
// about the one that passes, which takes the same steps as any other prime would. As it is
// 3 mod 4, p-1 has exactly one factor 2, and no extra squarings are needed to hide that count.
func Generate(length int, random io.Reader, a *arena.Arena, stop cancel.Signal) ([]uint64, error) {
	// A draw is prime with a chance above 1/length, so a sound source fails all of these less
	// than once in e^100 times.
	for draws := 100 * length; draws > 0 && !stop.Stopped(); draws-- {
		mark := a.Mark()
		n, err := nat.RandomSecret(length, random, a)
		if err != nil {
			return nil, err
		}
		for _, bit := range [...]int{0, 1, length - 2, length - 1} {
			n[bit>>6] |= 1 << (bit & 63)
		}
		if length <= 16 || !hasSmallFactor(n, length) { // a shorter one may be a small prime itself
			known := candidate{leastSize: (length + 7) >> 3, mostTwos: 1}
			if is, err := millerRabin(n, length, known, searchRounds, random, a, stop); is || err != nil {
				return n, err
			}
		}
		a.Release(mark)
	}
	return nil, nat.ErrStuck
}

// hasSmallFactor reports whether one of the first count odd primes, taken in whole groups of
// four, divides n. Its time reveals the answer, and which group held the divisor.
func hasSmallFactor(n []uint64, count int) bool {
	primes := primality.OddPrimes()
	for primes = primes[:min(count, len(primes))]; len(primes) >= 4; primes = primes[4:] {
		r := remainder(n, word.NewMontgomery(primes[0]*primes[1]*primes[2]*primes[3]))
		var found nat.Choice
		for _, p := range primes[:4] {
			found |= divides(word.NewMontgomery(p), r)
		}
		if secret.Reveal(found) {
			return true
		}
	}
	return false
}

// remainder returns n/2^(64*len(n)) modulo an odd word above 1. Montgomery's reduction takes the place
// of a division: a divisor of that word divides the result just if it divides n.
func remainder(n []uint64, m word.Montgomery) (r uint64) {
	for _, limb := range n {
		sum, carry := bits.Add64(r, limb, 0)
		r = m.Reduce(carry, sum)
	}
	return r
}

// divides reports whether the odd p divides x. It does if x/p mod 2^64 is the true quotient, whose
// product with p fits a word.
func divides(p word.Montgomery, x uint64) nat.Choice {
	high, _ := bits.Mul64(x*p.Inv, p.M)
	return nat.Equal(high, 0)
}
