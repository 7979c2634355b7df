package primality

import (
	"math"
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// The tests of this file are those of baillie.go, which describes them, on one word.

// Is64 reports whether n is prime. It is never wrong: it runs the Baillie-PSW
// test, which no composite below 2^64 passes.
func Is64(n uint64) bool {
	const small = 1<<2 | 1<<3 | 1<<5 | 1<<7 | 1<<11 | 1<<13 | 1<<17 | 1<<19 | 1<<23 | 1<<29 | 1<<31 |
		1<<37 | 1<<41 | 1<<43 | 1<<47 | 1<<53 | 1<<59 | 1<<61
	switch {
	case n < 64:
		return uint64(small)>>n&1 == 1
	case n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 ||
		n%17 == 0 || n%19 == 0 || n%23 == 0 || n%29 == 0 || n%31 == 0 || n%37 == 0:
		return false
	case n < 41*41:
		return true
	}
	f := oddmod.NewWord(n)
	return strongWord(f) && lucasWord(f)
}

// strongWord reports whether f.M passes Miller and Rabin's test to base 2.
func strongWord(f oddmod.Word) bool {
	twos := bits.TrailingZeros64(f.M - 1)
	x := f.Power(f.Unit, f.Two, []uint64{f.M >> twos})
	if x == f.Unit {
		return true
	}
	for ; twos > 0 && x != f.M-f.Unit; twos-- {
		x = f.Mul(x, x)
	}
	return twos > 0
}

// lucasWord reports whether f.M passes the extra strong Lucas test. M+1 must not overflow, and
// does not: 2^64-1 is a multiple of 3, which Is64 has ruled out.
func lucasWord(f oddmod.Word) bool {
	p, ok := lucasParameter(func(d uint64) int { return gcd.JacobiWord(d, f.M) }, func() bool {
		root := uint64(math.Round(math.Sqrt(float64(f.M))))
		return root*root == f.M
	})
	if !ok {
		return false
	}
	p = word.MulMod(p, f.Unit, f.M)
	twos := bits.TrailingZeros64(f.M + 1)
	s, v, next := (f.M+1)>>twos, f.Two, p
	for i := bits.Len64(s) - 1; i >= 0; i-- {
		set := -(s >> i & 1)
		half := v ^ (v^next)&set
		between, double := word.SubMod(f.Mul(v, next), p, f.M), word.SubMod(f.Mul(half, half), f.Two, f.M)
		swap := (between ^ double) & set
		v, next = double^swap, between^swap
	}
	if (v == f.Two || v == f.M-f.Two) && f.Mul(v, p) == word.AddMod(next, next, f.M) {
		return true
	}
	for ; twos > 1 && v != 0; twos-- {
		v = word.SubMod(f.Mul(v, v), f.Two, f.M)
	}
	return twos > 1
}
