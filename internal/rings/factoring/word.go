// Package factoring finds the prime factors of public numbers.
package factoring

import (
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/rings/field"
	"github.com/modarith/modarith/internal/rings/primality"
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
			pending[count] = splitWord(field.NewWord(*last))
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
		} else if p != 2 || i != 2 { // 8 has the same function as 4
			ofPower *= p
		}
		lcm, last = lcm*(ofPower/gcd.OfWords(lcm, ofPower)), p
	}
	return lcm
}

// splitWord returns a proper factor of the composite M, by Pollard's rho method with
// Brent's cycle search. Two walks run at once, as one leaves the multiplier idle.
func splitWord(f field.Word) uint64 {
	const run = 128 // steps between gcds
	step := func(y, c uint64) uint64 {
		hi, lo := bits.Mul64(y, y)
		return f.Reduce(word.AddMod(hi, c, f.M), lo)
	}
	for c := uint64(1); ; c += 2 {
		y1, y2, g := f.Two, f.Two, uint64(1)
		for length := run; g == 1; length *= 2 {
			x1, x2 := y1, y2
			for range length - run { // the first round skips nothing, for small factors' sake
				y1, y2 = step(y1, c), step(y2, c+1)
			}
			for done := 0; done < length && g == 1; done += run {
				from1, from2, product1, product2 := y1, y2, f.Unit, f.Unit
				for range run {
					y1, y2 = step(y1, c), step(y2, c+1)
					product1, product2 = f.Mul(product1, word.SubMod(x1, y1, f.M)), f.Mul(product2, word.SubMod(x2, y2, f.M))
				}
				if _, g = gcd.InverseWord(f.Mul(product1, product2), f.M); g < f.M {
					continue
				}
				// Every factor came in one run: go through it again, step by step.
				for g = 1; g == 1; {
					from1, from2 = step(from1, c), step(from2, c+1)
					_, g = gcd.InverseWord(f.Mul(word.SubMod(x1, from1, f.M), word.SubMod(x2, from2, f.M)), f.M)
				}
			}
		}
		if g < f.M {
			return g
		}
	}
}
