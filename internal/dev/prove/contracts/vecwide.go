package contracts

// This file is the contracts of package vec for numbers of 256 bits, which come in blocks of eight. R is 2^260.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

var wideLimbs, wideDigits = limbs(4), format{n: 5, bits: digitBits}

// elementOf has the element of a block that each lane takes.
var elementOf = [lanes]int{0, 2, 1, 3, 4, 6, 5, 7}

// element returns the limbs of the element that a lane takes in a block.
func element(words []term.Value, block, lane int) []term.Value {
	return words[wideLimbs.n*(lanes*block+elementOf[lane]):][:wideLimbs.n]
}

// blockLane returns a lane of a block of that many vectors.
func blockLane(words []term.Value, vectors, block, lane int) []term.Value {
	return laneOf(words[lanes*vectors*block:][:lanes*vectors], lane)
}

// regrouped returns the digits of the number that has those limbs.
func (c *check) regrouped(words []term.Value) (digits []term.Value) {
	left := term.Zero // of the limb before, which is 12 bits more each time
	for i, limb := range words {
		above, below := c.Cut(limb, digitBits-12*i)
		digits, left = append(digits, c.Join(left, below, 12*i)), above
	}
	digits = append(digits, left)
	c.equal("the change of radix", c.sum(wideDigits, digits), term.Digits(words, 64))
	return digits
}

// wideModulus returns a modulus, a factor below it, and the address of their constants.
func (c *check) wideModulus() (m modulus, f operand, consts term.Value) {
	m = c.modulus(wideDigits, wideLimbs.radix(), laneFormat(1))
	f = c.numberBelow(wideDigits, m)
	return m, f, c.reads("consts", slices.Concat(m.stored, f.stored, m.k)...).At(0)
}

// wideProducts: t*R = a*b + q*m for each element, where t is in digits with stray bits.
func wideProducts(c *check, _ int) {
	blocks := c.each("blocks", 1, 16)
	m, _, consts := c.wideModulus()
	a, b := c.words(wideLimbs.n*lanes*blocks, 64), c.words(wideLimbs.n*lanes*blocks, 64)
	t := c.writes("t", wideDigits.n*lanes*blocks)
	c.call(t.At(0), c.reads("a", a...).At(0), c.reads("b", b...).At(0), consts, c.Int(blocks))
	for i := range lanes * blocks {
		block, lane := i/lanes, i%lanes
		x, y := c.Number(c.regrouped(element(a, block, lane)), digitBits), c.Number(c.regrouped(element(b, block, lane)), digitBits)
		almostReduced(c, c.result(laneFormat(wideDigits.n), blockLane(t.Words, wideDigits.n, block, lane)), x.Times(y), m)
	}
}

// wideScale: z = a*f/R mod m for each element. a has that many words: limbs, or digits from wideProducts.
func wideScale(c *check, words int) {
	blocks := c.each("blocks", 1, 16)
	m, f, consts := c.wideModulus()
	a, z := c.reads("a", c.words(words*lanes*blocks, 64)...), c.writes("z", wideLimbs.n*lanes*blocks)
	if words == wideLimbs.n {
		z.MayBe(a)
	}
	c.call(z.At(0), a.At(0), consts, c.Int(blocks))
	for i := range lanes * blocks {
		block, lane := i/lanes, i%lanes
		var x *whole.Number
		if words == wideLimbs.n {
			x = c.Number(c.regrouped(element(a.Words, block, lane)), digitBits)
		} else {
			x = c.result(laneFormat(words), blockLane(a.Words, words, block, lane))
		}
		reduced(c, c.result(wideLimbs, element(z.Words, block, lane)), x.Times(f), m)
	}
}

// wideDot: each lane of sums has the columns of the sum of its elements' products, without overflow.
func wideDot(c *check, _ int) {
	blocks := c.among("blocks", 1, 2, 3, 455)
	a, b := c.words(wideLimbs.n*lanes*blocks, 64), c.words(wideLimbs.n*lanes*blocks, 64)
	sums := c.writes("sums", 2*wideDigits.n*lanes)
	c.call(sums.At(0), c.reads("a", a...).At(0), c.reads("b", b...).At(0), c.Int(blocks))
	for lane := range lanes {
		var want term.Sum
		for block := range blocks {
			x, y := c.regrouped(element(a, block, lane)), c.regrouped(element(b, block, lane))
			want = append(want, c.Product(term.Digits(x, digitBits), term.Digits(y, digitBits))...)
		}
		c.equal("the equation", term.Digits(c.digits(limbs(0), laneOf(sums.Words, lane)), digitBits), want)
	}
}
