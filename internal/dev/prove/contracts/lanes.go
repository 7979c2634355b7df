package contracts

// This file is the contracts of the lanes on IFMA. Each lane has its own modulus, and the contract
// holds of each. Words may have stray bits above their digits.

import (
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

func laneFormat(n int) format { return format{n, digitBits, true} }

// laneOperands has an operand for each lane.
type laneOperands [lanes]operand

func eachLane(operandOf func(lane int) operand) (all laneOperands) {
	for lane := range all {
		all[lane] = operandOf(lane)
	}
	return all
}

func (x laneOperands) stored() []term.Value {
	return interleave(func(lane int) []term.Value { return x[lane].stored })
}

// laneModuli returns eight moduli below R/4, and the memory for their constants.
func (c *check) laneModuli(f, inverse format) (m [lanes]modulus, consts *machine.Region) {
	for lane := range m {
		m[lane] = c.modulus(f, f.over(2), inverse)
	}
	return m, c.reads("consts", interleave(func(lane int) []term.Value { return m[lane].consts() })...)
}

// laneFactors returns any factors whose product leaves room for a reduction.
func (c *check) laneFactors(m [lanes]modulus, square bool) (x, y laneOperands) {
	x = eachLane(func(lane int) operand { return c.numberLike(m[lane].format, m[lane].twice()) })
	if y = x; !square {
		y = eachLane(func(lane int) operand { return c.number(m[lane].format) })
	}
	for lane := range lanes {
		c.requireRoom(x[lane].Times(y[lane]), m[lane])
	}
	return x, y
}

// laneProduct: z*R = x*y + q*m for some q < R, if that leaves z below R.
func laneProduct(c *check, n int) {
	square := c.either("square")
	m, consts := c.laneModuli(laneFormat(n), laneFormat(1))
	x, y := c.laneFactors(m, square)
	xs, ys := c.factors(square, x.stored(), y.stored())
	z := c.writes("z", lanes*n).MayBe(xs, ys)
	c.call(z.At(0), xs.At(0), ys.At(0), consts.At(0))
	for lane := range lanes {
		almostReduced(c, c.result(m[lane].format, laneOf(z.Words, lane)), x[lane].Times(y[lane]), m[lane])
	}
}

// twoLaneProducts: z0*R = x0*y0 + q0*m and z1*R = x1*y1 + q1*m, as in laneProduct. Either output may be any of the inputs.
func twoLaneProducts(c *check, n int) {
	m, consts := c.laneModuli(laneFormat(n), laneFormat(1))
	x0, y0 := c.laneFactors(m, false)
	x1, y1 := c.laneFactors(m, false)
	in := []*machine.Region{c.reads("x0", x0.stored()...), c.reads("y0", y0.stored()...), c.reads("x1", x1.stored()...), c.reads("y1", y1.stored()...)}
	z0, z1 := c.writes("z0", lanes*n).MayBe(in...), c.writes("z1", lanes*n).MayBe(in...)
	c.call(z0.At(0), in[0].At(0), in[1].At(0), z1.At(0), in[2].At(0), in[3].At(0), consts.At(0))
	for lane := range lanes {
		almostReduced(c, c.result(m[lane].format, laneOf(z0.Words, lane)), x0[lane].Times(y0[lane]), m[lane])
		almostReduced(c, c.result(m[lane].format, laneOf(z1.Words, lane)), x1[lane].Times(y1[lane]), m[lane])
	}
}

// laneSquarings: z is x squared count times, and then times y unless that is nil. If x² < m*R, each
// square is below 2m.
func laneSquarings(c *check, n int) {
	count, multiplies := c.among("count", squaringCounts...), c.either("y")
	m, consts := c.laneModuli(laneFormat(n), laneFormat(1))
	x := eachLane(func(lane int) operand { return c.numberLike(m[lane].format, m[lane].twice()) })
	y := eachLane(func(lane int) operand { return c.number(m[lane].format) })
	xs, yAt := c.reads("x", x.stored()...), term.Zero
	if multiplies {
		yAt = c.reads("y", y.stored()...).At(0)
	}
	zs := c.writes("z", lanes*n).MayBe(xs)
	c.call(zs.At(0), xs.At(0), yAt, consts.At(0), c.Int(count))
	for lane, m := range m {
		c.Require(whole.Less(x[lane].Times(x[lane]), m.Times(m.radix())))
		z := c.result(m.format, laneOf(zs.Words, lane))
		if !multiplies {
			c.squarings(z, x[lane].Number, count, m, belowTwice)
			continue
		}
		power := c.cofactor(z, y[lane].Number)
		c.squarings(power, x[lane].Number, count, m, belowTwice)
		almostReduced(c, z, power.Times(y[lane]), m)
	}
}

// lanePower: for each bit of e from the lowest, the result is multiplied by x if the bit is set, and x
// is squared. Both start and stay below 2m.
func lanePower(c *check, _ int) {
	bits, f := c.each("bits", 1, 64), laneFormat(2)
	m, consts := c.laneModuli(f, laneFormat(1))
	x := eachLane(func(lane int) operand { return c.numberBelow(f, m[lane].twice()) })
	start := eachLane(func(lane int) operand { return c.numberBelow(f, m[lane].twice()) })
	e := c.words(lanes, 64)
	state := c.updates("state", slices.Concat(consts.Words, x.stored(), start.stored(), e)...)
	c.call(state.At(0), c.Int(bits))
	for lane, m := range m {
		// Walk back from the result, to find the product of each step and its two factors.
		stored := laneOf(state.Words[5*lanes:7*lanes], lane)
		products, results, powers := make([]*whole.Number, bits), make([]*whole.Number, bits), make([]*whole.Number, bits)
		for i := bits - 1; i >= 0; i-- {
			var product []term.Value
			product, stored = c.chosenBy(c.Bit(e[lane], i), stored)
			products[i], results[i], powers[i] = c.result(f, product), start[lane].Number, x[lane].Number
			if i > 0 {
				results[i] = c.result(f, stored)
				powers[i] = c.cofactor(products[i], results[i])
			}
		}
		c.equal("the first result", c.sum(f, stored), start[lane].Sum())
		for i := range bits {
			if i > 0 {
				belowTwice(c, powers[i], powers[i-1].Times(powers[i-1]), m)
				c.EitherBelow(results[i], products[i-1], results[i-1], m.twice())
			}
			belowTwice(c, products[i], results[i].Times(powers[i]), m)
		}
	}
}

// chosenBy proves that the words are those of a if the condition holds, and otherwise those of b.
func (c *check) chosenBy(condition term.Value, words []term.Value) (a, b []term.Value) {
	for _, v := range words {
		by, ifSet, otherwise, ok := c.Branches(v)
		if !ok {
			term.Failf("%s should be a choice", c.Describe(v))
		}
		c.sameWord("the condition", by, condition)
		a, b = append(a, ifSet), append(b, otherwise)
	}
	return a, b
}

// laneChunk returns the memory for a routine that moves the columns in to out, which may be the same.
func (c *check) laneChunk(inCount, outCount int) (out, in *machine.Region) {
	in = c.reads("in", c.words(lanes*inCount, 64)...)
	return c.writes("out", lanes*outCount).MayBe(in), in
}

// laneMulChunk: the columns out[:n+width] = in[:n] + x[:n]*y[:width].
func laneMulChunk(c *check, width int) {
	n := c.among("n", steps(width, maxDigits, 2)...)
	out, in := c.laneChunk(n, n+width)
	x, y := c.reads("x", c.words(lanes*n, 64)...), c.reads("y", c.words(lanes*width, 64)...)
	c.call(out.At(0), in.At(0), x.At(0), y.At(0), c.Int(n))
	for lane := range lanes {
		want := columnsOf(laneOf(in.Words, lane), n+width)
		c.addProducts(want, laneOf(x.Words, lane), laneOf(y.Words, lane), everyTerm)
		c.sameColumns(laneOf(out.Words, lane), want)
	}
}

// laneSquareChunk: the columns out[:n+width] = in[:n] + each x[i]*x[j] with i < width and i < j < n. Then the
// first 2*width are doubled, and get the squares of x[:width].
func laneSquareChunk(c *check, width int) {
	c.squareChunk(width, c.among("n", steps(2*width, maxDigits, 2)...))
}

// laneSquareLast is laneSquareChunk for n = width.
func laneSquareLast(c *check, width int) { c.squareChunk(width, width) }

func (c *check) squareChunk(width, n int) {
	out, in := c.laneChunk(n, n+width)
	xs := c.reads("x", c.words(lanes*n, 64)...)
	c.call(out.At(0), in.At(0), xs.At(0), c.Int(n))
	for lane := range lanes {
		want, x := columnsOf(laneOf(in.Words, lane), n+width), laneOf(xs.Words, lane)
		c.addProducts(want, x[:width], x, func(i, j, _ int) bool { return i < j })
		c.doubleAndAddSquares(want, x[:width])
		c.sameColumns(laneOf(out.Words, lane), want)
	}
}

// A chunkKind tells the variants of laneReduceChunk apart.
type chunkKind struct{ last, scans bool }

// laneReduceChunk: z*2^(52*width) = t + q*m, for the signed columns t[:n+width] and a q of width digits.
//
// The columns of z take the place of t[width:], and each gains at most 2*width + 1 terms below 2^52, so t
// must have room for those. In the last chunk z goes elsewhere, as digits, and t must let it fit.
// q takes the place of t[:width], unless the routine also scans.
func laneReduceChunk(kind chunkKind) func(*check, int) {
	return func(c *check, width int) {
		n, shift := c.among("n", steps(width, maxDigits, 2)...), whole.Pow2(width*digitBits)
		m, consts := c.laneModuli(laneFormat(n), laneFormat(1))
		t := eachLane(func(int) operand { return c.signedColumns(n+width, 2*width+2) })
		ts := c.updates("t", t.stored()...)
		out, outAt := ts, lanes*width
		if kind.last {
			out, outAt = c.writes("out", lanes*n), 0
		}
		args := []term.Value{out.At(outAt), ts.At(0), consts.At(0), c.Int(n)}
		if kind.scans {
			c.callScanning(args, n)
		} else {
			c.call(args...)
		}
		for lane, m := range m {
			stored := laneOf(out.Words[outAt:], lane)
			var z *whole.Number
			if kind.last {
				c.Require(whole.All(whole.AtMost(whole.Const(0), t[lane]), whole.AtMost(t[lane].Plus(m.Times(shift)), m.radix().Times(shift))))
				z = c.result(m.format, stored)
			} else {
				for i, v := range stored {
					stored[i] = c.Signed(v)
				}
				z = c.Number(stored, digitBits)
				c.ensureGrowth(stored, t[lane].Words[width:], term.Weigh(int64(2*width+1), digitBits))
			}
			q := c.storedQuotient(laneFormat(width), c.Cofactor(z.Sum(), m.Number, width), m)
			c.Ensure(z, "the equation", whole.Equal(z.Times(shift), t[lane].Plus(q.Times(m))))
			if !kind.scans {
				c.equal("the stored quotient", c.sum(format{n: width, bits: digitBits}, laneOf(ts.Words[:lanes*width], lane)), q.Sum())
			}
		}
	}
}

// signedColumns returns n columns that each have room for that many more terms, on either side. Their
// example is a number in [0, R/2), with large amounts moved between its columns.
func (c *check) signedColumns(n, room int) operand {
	limit := 1<<63 - 1 - room<<digitBits
	example, words, moved := c.exampleBelow(new(big.Int).Lsh(big.NewInt(1), uint(n*digitBits-1)), digitBits), make([]term.Value, n), 0
	for i := range words {
		column := int(digitOf(example, i, digitBits)) + moved
		if moved = 0; i < n-1 {
			moved = c.random.IntN(4000) - 2000
		}
		words[i] = c.Input(term.Small(-limit), term.Small(limit), term.Small(column-moved<<digitBits))
	}
	return operand{c.Number(words, digitBits), words}
}

// addHalves: sum[:h+1] has the digits of x[:h] + x[h:], with no stray bits.
func addHalves(c *check, _ int) {
	h := c.each("h", 1, maxDigits/2)
	x, sum := c.reads("x", c.words(2*lanes*h, 64)...), c.writes("sum", lanes*(h+1))
	c.call(sum.At(0), x.At(0), c.Int(h))
	for lane := range lanes {
		own := laneOf(x.Words, lane)
		c.equal("the equation", c.sum(format{n: h + 1, bits: digitBits}, laneOf(sum.Words, lane)), c.sum(laneFormat(h), own[:h]).Plus(c.sum(laneFormat(h), own[h:])))
	}
}

// joinHalves: the columns t hold L and then H, and gain M - L - H from column h on. M is the product of the two
// sums: middle, and the terms of their top digits, which are 0 or 1.
func joinHalves(c *check, _ int) {
	h := c.each("h", 1, maxDigits/2)
	sum := func(name string) *machine.Region {
		return c.reads(name, append(c.words(lanes*h, digitBits), c.words(lanes, 1)...)...)
	}
	before, middle, xSum, ySum := c.words(4*lanes*h, 64), c.reads("middle", c.words(2*lanes*h, 64)...), sum("xSum"), sum("ySum")
	t := c.updates("t", before...)
	c.call(t.At(0), middle.At(0), xSum.At(0), ySum.At(0), c.Int(h))
	for lane := range lanes {
		old, x, y := laneOf(before, lane), laneOf(xSum.Words, lane), laneOf(ySum.Words, lane)
		want := columnsOf(old, 4*h)
		for i, v := range laneOf(middle.Words, lane) {
			want[h+i] = want[h+i].Plus(term.Of(v)).Minus(term.Of(old[i], old[2*h+i]))
		}
		for i := range h {
			want[2*h+i] = want[2*h+i].Plus(term.Of(c.Select(x[h], y[i], term.Zero), c.Select(y[h], x[i], term.Zero)))
		}
		want[3*h] = want[3*h].Plus(term.Of(c.Select(x[h], y[h], term.Zero)))
		c.sameColumns(laneOf(t.Words, lane), want)
	}
}

// wideSums: sum = x + y, and difference = x - y + 2m, both modulo R and with no stray bits.
func wideSums(c *check, _ int) { c.sumAndDifference(laneFormat(c.each("n", 1, maxDigits))) }

// sumAndDifference passes the arguments in between after the five numbers.
func (c *check) sumAndDifference(f format, between ...term.Value) {
	xs, ys, ms := c.reads("x", c.words(lanes*f.n, 64)...), c.reads("y", c.words(lanes*f.n, 64)...), c.reads("m", c.words(lanes*f.n, f.bits)...)
	sum, difference := c.writes("sum", lanes*f.n).MayBe(xs, ys), c.writes("difference", lanes*f.n).MayBe(xs, ys)
	c.call(slices.Concat([]term.Value{sum.At(0), difference.At(0), xs.At(0), ys.At(0), ms.At(0)}, between, []term.Value{c.Int(f.n)})...)
	clean := format{n: f.n, bits: f.bits}
	for lane := range lanes {
		x, y, m := c.sum(f, laneOf(xs.Words, lane)), c.sum(f, laneOf(ys.Words, lane)), c.sum(clean, laneOf(ms.Words, lane))
		c.congruent("the sum", c.sum(clean, laneOf(sum.Words, lane)), x.Plus(y), f.n*f.bits)
		c.congruent("the difference", c.sum(clean, laneOf(difference.Words, lane)), x.Minus(y).Plus(m.Shl(1)), f.n*f.bits)
	}
}
