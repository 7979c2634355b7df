package factoring

// This file is ecm.go again for a modulus of one word, where a call into a kernel would take
// longer than the product does. It does not allocate, once its multipliers are made.

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// A wordLevel is the bounds b1 and b2 of the two stages of one curve, in the form that they use.
type wordLevel struct {
	multiplier []uint64 // the product of the prime powers up to b1
	giants     int      // b2 over wordStride
}

const (
	wordStride    = 120
	wordBabies    = 16 // the numbers below wordStride/2 that are coprime to it
	maxWordGiants = 64
	// maxWordCurves is when curvesWord gives up, and so leaves to rho a number whose primes
	// always turn up together. A product of two primes of 32 bits takes five curves on average.
	maxWordCurves = 64
)

// wordLevels returns the levels that suit a least prime factor of 21, 24, 27, 30 and 32 bits.
var wordLevels = sync.OnceValue(func() (levels [5]wordLevel) {
	for i, b1 := range [len(levels)]uint64{27, 47, 85, 125, 165} {
		product := big.NewInt(1)
		for p := range primality.UpTo(b1) {
			for power := p; power <= b1; power *= p {
				product.Mul(product, new(big.Int).SetUint64(p))
			}
		}
		levels[i] = wordLevel{nat.FromBig(product, new(arena.Arena)), min(int(b1*40/wordStride), maxWordGiants)}
	}
	return levels
})

// curvesWord returns a proper factor of f.M, found by elliptic curves, or 1 if it gives up.
func curvesWord(f oddmod.Word) uint64 {
	levels, rr := wordLevels(), word.MulMod(f.Unit, f.Unit, f.M)
	last := min(max(bits.Len64(f.M)-37, 0)/6, len(levels)-1)
	for i := range maxWordCurves {
		// The first curve is cheaper, as most numbers have a prime far below their root.
		level := levels[min(max(last-2, 0)+2*i, last)]
		if d := tryWordCurve(f, rr, firstSigma+uint64(i), level); d != 1 && d != f.M {
			return d
		}
	}
	return 1
}

// A wordCurve is a curve modulo one word, with a24 = (A+2)/4 as in ecm.go. Its methods take it
// by value, so that it stays in registers.
type wordCurve struct {
	word.Montgomery
	a24 uint64
}

type wordPoint struct{ x, z uint64 }

func (c wordCurve) double(p wordPoint) wordPoint {
	plus, minus := word.AddMod(p.x, p.z, c.M), word.SubMod(p.x, p.z, c.M)
	u, v := c.Mul(plus, plus), c.Mul(minus, minus)
	t := word.SubMod(u, v, c.M)
	return wordPoint{c.Mul(u, v), c.Mul(t, word.AddMod(c.Mul(t, c.a24), v, c.M))}
}

func (c wordCurve) add(p, q, difference wordPoint) wordPoint {
	u := c.Mul(word.SubMod(p.x, p.z, c.M), word.AddMod(q.x, q.z, c.M))
	v := c.Mul(word.AddMod(p.x, p.z, c.M), word.SubMod(q.x, q.z, c.M))
	s, t := word.AddMod(u, v, c.M), word.SubMod(u, v, c.M)
	return wordPoint{c.Mul(c.Mul(s, s), difference.z), c.Mul(c.Mul(t, t), difference.x)}
}

// times returns k times the point whose first coordinate is x, by Montgomery's ladder. one is
// the residue of 1. A step is a doubling and a sum that do not wait for each other, so here the
// ladder beats a Lucas chain, though it has more products.
func (c wordCurve) times(x, one uint64, k []uint64) wordPoint {
	m, p, q, swapped := c.M, wordPoint{x, one}, c.double(wordPoint{x, one}), uint64(0)
	for i := nat.BitLen(k) - 2; i >= 0; i-- {
		bit := k[i>>6] >> (i & 63) & 1
		if bit != swapped {
			p, q = q, p
		}
		swapped = bit
		plus, minus := word.AddMod(p.x, p.z, m), word.SubMod(p.x, p.z, m)
		u, v := c.Mul(plus, plus), c.Mul(minus, minus)
		a, b := c.Mul(minus, word.AddMod(q.x, q.z, m)), c.Mul(plus, word.SubMod(q.x, q.z, m))
		t, sum, gap := word.SubMod(u, v, m), word.AddMod(a, b, m), word.SubMod(a, b, m)
		p = wordPoint{c.Mul(u, v), c.Mul(t, word.AddMod(c.Mul(t, c.a24), v, m))}
		q = wordPoint{c.Mul(sum, sum), c.Mul(c.Mul(gap, gap), x)}
	}
	if swapped == 1 {
		return q
	}
	return p
}

// tryWordCurve runs Suyama's curve with the parameter sigma, and returns a factor of f.M, which
// may be 1 or f.M. rr is R² mod f.M, for Montgomery's R = 2^64.
func tryWordCurve(f oddmod.Word, rr, sigma uint64, level wordLevel) uint64 {
	enter := func(x uint64) uint64 { return f.Mul(x, rr) }
	cube := func(x uint64) uint64 { return f.Mul(x, f.Mul(x, x)) }
	u, v := sigma*sigma-5, 4*sigma // these, their cubes and 16u³v are below 2^53
	z, below := enter(v*v*v), enter(16*u*u*u*v)
	inverse, d := gcd.InverseWord(f.Mul(f.Mul(z, below), 1), f.M)
	if d != 1 {
		return d
	}
	inverse = enter(inverse)
	above := f.Mul(cube(word.SubMod(enter(v), enter(u), f.M)), enter(3*u+v))
	c := wordCurve{f.Montgomery, f.Mul(above, f.Mul(inverse, z))}
	q := c.times(f.Mul(enter(u*u*u), f.Mul(inverse, below)), f.Unit, level.multiplier)
	if d := gcd.OfWords(q.z, f.M); d != 1 {
		return d
	}
	return gcd.OfWords(c.secondStage(q, f.Unit, level.giants), f.M)
}

// secondStage returns the product of the differences between every baby step and each of that
// many giant steps, as curves.secondStage does for chosen pairs. With bounds this low most pairs
// stand for a prime, so choosing would not pay. one is the residue of 1.
func (c wordCurve) secondStage(q wordPoint, one uint64, giants int) uint64 {
	var room [wordBabies + maxWordGiants]wordPoint
	// The babies are 6i+1 and 6i+5, in two chains that do not wait for each other.
	two := c.double(q)
	three := c.add(two, q, q)
	five, six := c.add(three, two, q), c.double(three)
	low, high, lowBefore, highBefore := q, five, five, q
	points := room[:0]
	for j := 0; j < wordStride/2; j += 6 {
		if (j+1)%5 != 0 {
			points = append(points, low)
		}
		if j%5 != 0 {
			points = append(points, high)
		}
		low, lowBefore = c.add(low, six, lowBefore), low
		high, highBefore = c.add(high, six, highBefore), high
	}
	// Now low is 61q, and highBefore 59q. The giants, too, are two chains.
	stride := c.add(low, highBefore, two)
	twice := c.double(stride)
	points = append(points, stride, twice, c.add(twice, stride, stride), c.double(twice))
	for n := len(points); n < wordBabies+giants; n++ {
		points = append(points, c.add(points[n-2], twice, points[n-4]))
	}

	for i, up, down := 0, one, one; i < len(points); i++ { // to one z, as in curves.shareZ
		p, mirror := &points[i], &points[len(points)-1-i]
		p.x, up = c.Mul(p.x, up), c.Mul(up, p.z)
		mirror.x, down = c.Mul(mirror.x, down), c.Mul(down, mirror.z)
	}
	p0, p1, p2, p3 := one, one, one, one
	for _, giant := range points[wordBabies:] {
		for b := room[:wordBabies]; len(b) >= 4; b = b[4:] {
			p0, p1 = c.Mul(p0, word.SubMod(giant.x, b[0].x, c.M)), c.Mul(p1, word.SubMod(giant.x, b[1].x, c.M))
			p2, p3 = c.Mul(p2, word.SubMod(giant.x, b[2].x, c.M)), c.Mul(p3, word.SubMod(giant.x, b[3].x, c.M))
		}
	}
	return c.Mul(c.Mul(p0, p1), c.Mul(p2, p3))
}
