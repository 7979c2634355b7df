package factoring

import (
	"math"
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// AppendWord appends the prime factors of n > 0 to primes, in ascending order and with
// repeats. There are at most 63, and if primes has room for them it does not allocate.
func AppendWord(primes []uint64, n uint64) []uint64 {
	first := len(primes)
	for ; n%2 == 0; n /= 2 {
		primes = append(primes, 2)
	}
	for _, p := range primality.OddPrimes()[:64] {
		for ; n%p == 0; n /= p {
			primes = append(primes, p)
		}
	}
	// What is left has no factor below 2^8, so it has at most eight.
	for pending, count := [8]uint64{n}, 1; count > 0 && n > 1; {
		if last := &pending[count-1]; primality.Is64(*last) {
			primes, count = append(primes, *last), count-1
		} else {
			pending[count] = splitWord(*last)
			*last, count = *last/pending[count], count+1
		}
	}
	slices.Sort(primes[first:])
	return primes
}

// LambdaWord returns Carmichael's function of n > 0.
func LambdaWord(n uint64) uint64 {
	lcm, last, ofPower := uint64(1), uint64(0), uint64(0)
	for i, p := range AppendWord(make([]uint64, 0, 63), n) {
		if p != last {
			ofPower = p - 1
		} else if p != 2 || i != 2 { // λ(8) = λ(4) = 2, so the third 2 adds nothing
			ofPower *= p
		}
		lcm, last = lcm*(ofPower/gcd.OfWords(lcm, ofPower)), p
	}
	return lcm
}

// splitWord returns a proper factor of the composite n, which has no prime factor below 2^8.
func splitWord(n uint64) uint64 {
	f := oddmod.NewWord(n)
	if bits.Len64(n) < tuning.WordCurveBits {
		return rhoWord(f)
	}
	// Test for a square. A float64 cannot hold n exactly, but its root is off by far less than a
	// half, so rounding gives the true root of a square.
	if root := uint64(math.Round(math.Sqrt(float64(n)))); root*root == n {
		return root
	}
	if d := curvesWord(f); d != 1 {
		return d
	}
	return rhoWord(f)
}
