package prime

import (
	"math"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// A wordField is arithmetic modulo an odd word, in Montgomery form. Its tests
// are those of field, which describes them.
//
// This second copy of Baillie-PSW and rho pays because its numbers stay in
// registers. On the same 64-bit inputs, BenchmarkWordsAgainstLimbs finds its
// Baillie-PSW about 9 times as fast as field's, and its rho about 7 times, on an
// AMD Zen 4.
type wordField struct {
	word.Montgomery
	one, two uint64
}

func newWordField(n uint64) wordField {
	one := -n % n
	return wordField{word.NewMontgomery(n), one, word.AddMod(one, one, n)}
}

func (f wordField) strongProbablePrime() bool {
	twos := bits.TrailingZeros64(f.M - 1)
	x := f.Power(f.one, f.two, []uint64{f.M >> twos})
	if x == f.one {
		return true
	}
	for ; twos > 0 && x != f.M-f.one; twos-- {
		x = f.Mul(x, x)
	}
	return twos > 0
}

// lucasProbablePrime needs M < 2^64-1, which holds as that is a multiple of 3.
func (f wordField) lucasProbablePrime() bool {
	p, ok := lucasParameter(func(d uint64) int { return jacobi64(d, f.M) }, func() bool {
		root := uint64(math.Round(math.Sqrt(float64(f.M))))
		return root*root == f.M
	})
	if !ok {
		return false
	}
	p = word.MulMod(p, f.one, f.M)
	twos := bits.TrailingZeros64(f.M + 1)
	s, v, next := (f.M+1)>>twos, f.two, p
	for i := bits.Len64(s) - 1; i >= 0; i-- {
		set := -(s >> i & 1)
		half := v ^ (v^next)&set
		between, double := word.SubMod(f.Mul(v, next), p, f.M), word.SubMod(f.Mul(half, half), f.two, f.M)
		swap := (between ^ double) & set
		v, next = double^swap, between^swap
	}
	if (v == f.two || v == f.M-f.two) && f.Mul(v, p) == word.AddMod(next, next, f.M) {
		return true
	}
	for ; twos > 1 && v != 0; twos-- {
		v = word.SubMod(f.Mul(v, v), f.two, f.M)
	}
	return twos > 1
}

// jacobi64 returns (a/n), for odd n.
func jacobi64(a, n uint64) int {
	sign := 1
	for a != 0 {
		twos := bits.TrailingZeros64(a)
		a >>= twos
		if twos%2 == 1 && (n%8 == 3 || n%8 == 5) {
			sign = -sign
		}
		if a%4 == 3 && n%4 == 3 {
			sign = -sign
		}
		a, n = n%a, a
	}
	if n != 1 {
		return 0
	}
	return sign
}

// lucasParameter returns the least P >= 3 with ((P²-4)/n) = -1, or false if the
// search shows n, which is far above any P tried, to be composite.
func lucasParameter(jacobi func(d uint64) int, isSquare func() bool) (uint64, bool) {
	for p := uint64(3); ; p++ {
		// A square has no such P, and other numbers soon have one.
		if symbol := jacobi(p*p - 4); symbol != 1 || p == 20 && isSquare() {
			return p, symbol == -1
		}
	}
}

// split returns a proper factor of the composite M, by Pollard's rho method with
// Brent's cycle search. Two walks run at once, as one leaves the multiplier idle.
func (f wordField) split() uint64 {
	const run = 128 // steps between gcds
	step := func(y, c uint64) uint64 {
		hi, lo := bits.Mul64(y, y)
		return f.Reduce(word.AddMod(hi, c, f.M), lo)
	}
	for c := uint64(1); ; c += 2 {
		y1, y2, g := f.two, f.two, uint64(1)
		for length := run; g == 1; length *= 2 {
			x1, x2 := y1, y2
			for range length - run { // the first round skips nothing, for small factors' sake
				y1, y2 = step(y1, c), step(y2, c+1)
			}
			for done := 0; done < length && g == 1; done += run {
				from1, from2, product1, product2 := y1, y2, f.one, f.one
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
