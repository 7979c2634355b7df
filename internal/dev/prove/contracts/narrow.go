package contracts

// This file is the contracts of the lanes on AVX2, whose digits have 29 bits, or 28 in long numbers.

import (
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

// A modulus of 4,096 bits has this many digits.
const maxNarrowDigits = 147

// narrowFormat also returns how many products of digits a column can sum.
func narrowFormat(n int) (f format, terms int) {
	if n <= 63 {
		return format{n: n, bits: 29}, 63
	}
	return format{n: n, bits: 28}, 255
}

// radixOf returns the address of a digit's mask in four lanes, and of its width in four.
func (c *check) radixOf(f format) term.Value {
	mask, width := c.Const(term.Ones(f.bits)), c.Int(f.bits)
	return c.reads("radix", mask, mask, mask, mask, width, width, width, width).At(0)
}

// narrowProduct: z*R = x*y + addend + q*m, if that leaves z below R. It leaves q in t[:n]. The tall
// columns are those that x*y fills more than half. For a width under 5, chunks is at most the width.
func narrowProduct(c *check, width int) {
	counts := steps(1, maxNarrowDigits/width, 1)
	if width < 5 {
		counts = append(counts[:width], 11) // the last is only there to reach the code for tall columns
	}
	chunks, square := c.among("chunks", counts...), c.either("square")
	n := width * chunks
	f, terms := narrowFormat(n)
	m, consts := c.laneModuli(f, format{1, 32, true}) // the multiplier reads 32 bits of the inverse
	x, y := c.laneFactors(m, square)
	addend := eachLane(func(int) operand { return c.number(f) })
	xs, ys := c.factors(square, x.stored(), y.stored())
	zs, t := c.writes("z", lanes*n).MayBe(xs, ys), c.writes("t", 2*lanes*n)
	c.call(zs.At(0), xs.At(0), ys.At(0), consts.At(0), t.At(0), c.reads("addend", addend.stored()...).At(0),
		t.At(lanes*min(terms/2, n)), c.radixOf(f), c.Int(n), c.Int(chunks), c.Int(max(2*(n-terms/2)-1, 0)))
	for lane, m := range m {
		sum := x[lane].Times(y[lane]).Plus(addend[lane])
		c.requireRoom(sum, m)
		q, z := c.storedQuotient(f, laneOf(t.Words[:lanes*n], lane), m), c.result(f, laneOf(zs.Words, lane))
		c.Ensure(z, "the equation", whole.Equal(z.Times(f.radix()), sum.Plus(q.Times(m))))
	}
}

// narrowSums is wideSums on these digits.
func narrowSums(c *check, _ int) {
	f, _ := narrowFormat(c.each("n", 1, maxNarrowDigits))
	f.stray = true
	c.sumAndDifference(f, c.radixOf(f))
}
