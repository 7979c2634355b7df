package mod64

import (
	"math/bits"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// A split is a word modulus as its odd part times 2^twos. It repeats package ring's
// split, in registers. That pays: with ring's slices and calculators, a power by 65537
// takes about four times as long (BenchmarkOwnSplit, on an AMD Zen 4).
type split struct {
	odd  word.Montgomery
	twos uint
}

func newSplit(m uint64) split {
	twos := uint(bits.TrailingZeros64(m)) & 63
	return split{word.NewMontgomery(m >> twos), twos}
}

// join returns the number below the modulus that is odd modulo the odd part, and low
// modulo 2^twos. It is constant time.
func (s split) join(odd, low uint64) uint64 {
	return odd + s.odd.M*((low-odd)*s.odd.Inv&(1<<s.twos-1))
}

// finish turns z from x^e modulo the odd part into x^e modulo the whole.
func (s split) finish(z, x uint64, e []uint64) uint64 {
	if s.twos == 0 {
		return z
	}
	return s.join(z, word.PowerOfTwoExp(x, e, s.twos))
}

// enter returns x in the odd part's Montgomery form, by division.
func (s split) enter(x uint64) uint64 {
	if x >= s.odd.M {
		x %= s.odd.M
	}
	_, entered := bits.Div64(x, 0, s.odd.M)
	return entered
}

// Exp returns x^e mod m > 0, and prepares no more than that needs.
func Exp(x uint64, e []uint64, m uint64) uint64 {
	if len(e) == 1 && e[0]|1 == 3 { // too short to repay the set-up
		z := word.MulMod(x, x, m)
		if e[0] == 3 {
			z = word.MulMod(z, x, m)
		}
		return z
	}
	s := newSplit(m)
	var z uint64
	if s.odd.M > 1 {
		z = s.odd.Power(1, s.enter(x), e)
	}
	return s.finish(z, x, e)
}

// ExpEach sets z[i] = x[i]^e[i] mod m[i] > 0. The slices have one length, and z is no input.
func ExpEach(z, x, e, m []uint64) {
	const lanes = kernel.WordLanes
	i := 0
	for hasLanes := kernel.HasWordLanes(); hasLanes && i+lanes <= len(z); i += lanes {
		var splits [lanes]split
		var odd [lanes]word.Montgomery
		for lane := range splits {
			splits[lane] = newSplit(m[i+lane])
			odd[lane] = splits[lane].odd
		}
		kernel.ExpWordLanes((*[lanes]uint64)(z[i:]), (*[lanes]uint64)(x[i:]), (*[lanes]uint64)(e[i:]), &odd)
		for lane := range splits {
			z[i+lane] = splits[lane].finish(z[i+lane], x[i+lane], e[i+lane:][:1])
		}
	}
	for ; i+2 <= len(z); i += 2 {
		s, t := newSplit(m[i]), newSplit(m[i+1])
		first, second := word.PowerPair(s.odd, t.odd, s.enter(x[i]), t.enter(x[i+1]), e[i], e[i+1])
		z[i], z[i+1] = s.finish(first, x[i], e[i:][:1]), t.finish(second, x[i+1], e[i+1:][:1])
	}
	if i < len(z) {
		z[i] = Exp(x[i], e[i:][:1], m[i])
	}
}
