package contracts

// This file makes the inputs of a contract, and reads its outputs.

import (
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

// A format is how a number lies in memory: n digits of that many bits, one to a word.
type format struct {
	n, bits int
	stray   bool // whether a word may hold anything above its digit
}

func limbs(n int) format { return format{n: n, bits: 64} }

// radix returns R, the least number that does not fit.
func (f format) radix() whole.Expr { return whole.Pow2(f.n * f.bits) }

// over returns R/2^k.
func (f format) over(k int) whole.Expr { return whole.Pow2(f.n*f.bits - k) }

// An operand is a number, and the words of memory that hold it.
type operand struct {
	*whole.Number
	stored []term.Value
}

// word returns an input that may be any number of that many bits.
func (c *check) word(bits int) term.Value {
	return c.Input(term.Int{}, term.Ones(bits), term.Word(c.exampleWord(bits)))
}

func (c *check) words(n, bits int) []term.Value {
	words := make([]term.Value, n)
	for i := range words {
		words[i] = c.word(bits)
	}
	return words
}

// number returns an input that may be any number in the format.
func (c *check) number(f format) operand { return c.numberLike(f, f.radix()) }

// numberLike is number, with an example that is below the limit so as to meet a later precondition.
func (c *check) numberLike(f format, limit whole.Quantity) operand {
	return c.withExample(f, c.exampleBelow(c.System.Example(limit), f.bits), f.radix())
}

// numberBelow returns an input that may be any number below the bound.
func (c *check) numberBelow(f format, bound whole.Quantity) operand {
	return c.withExample(f, c.exampleBelow(c.System.Example(bound), f.bits), bound)
}

func (c *check) withExample(f format, example *big.Int, bound whole.Quantity) operand {
	// The bound leaves the top digit fewer bits.
	topBits := min(f.bits, max(1, c.Most(bound).Sub(term.Weigh(1, 0)).Log2()+1-(f.n-1)*f.bits))
	stored, digits := make([]term.Value, f.n), make([]term.Value, f.n)
	for i := range stored {
		word, bits := digitOf(example, i, f.bits), f.bits
		if f.stray {
			word, bits = word|c.random.Uint64()<<f.bits, 64
		} else if i == f.n-1 {
			bits = topBits
		}
		stored[i] = c.Input(term.Int{}, term.Ones(bits), term.Word(word))
		digits[i] = c.Low(stored[i], f.bits)
	}
	x := operand{c.Number(digits, f.bits), stored}
	c.RequireBelow(x.Number, bound)
	return x
}

// A modulus is odd, and comes with the words of k = -1/m.
type modulus struct {
	operand
	format
	k []term.Value
}

// modulus returns any modulus below the bound. Its inverse has the format given, and is right modulo as many
// digits of the modulus as it has words.
func (c *check) modulus(f format, bound whole.Quantity, inverse format) modulus {
	example := c.exampleBelow(c.System.Example(bound), f.bits)
	example.Or(example, big.NewInt(3))
	m := c.withExample(f, example, bound)
	c.Require(whole.AtMost(whole.Const(1), m))
	radix := c.System.Example(inverse.radix())
	k := c.withExample(inverse, radix.Sub(radix, new(big.Int).ModInverse(example, radix)), inverse.radix())
	c.SetInverse(m.Number, k.Number, inverse.n)
	return modulus{m, f, k.stored}
}

// consts returns the inverse and then the modulus.
func (m modulus) consts() []term.Value { return slices.Concat(m.k, m.stored) }

// digits returns the digits that words of memory hold. Unless the format allows stray bits, it proves
// that there are none.
func (c *check) digits(f format, stored []term.Value) []term.Value {
	digits := make([]term.Value, len(stored))
	for i, v := range stored {
		if f.stray {
			v = c.Low(v, f.bits)
		}
		if digits[i] = c.Unsigned(v); !c.Fits(digits[i], f.bits) {
			term.Failf("digit %d, %s, may have more than %d bits", i, c.Describe(v), f.bits)
		}
	}
	return digits
}

// result returns the number that words of memory hold.
func (c *check) result(f format, stored []term.Value) *whole.Number {
	return c.Number(c.digits(f, stored), f.bits)
}

// sum is result as a plain sum of words.
func (c *check) sum(f format, stored []term.Value) term.Sum {
	return term.Digits(c.digits(f, stored), f.bits)
}

// quotient returns the number by which a reduction has multiplied m, on the way to z.
func (c *check) quotient(z *whole.Number, m modulus) *whole.Number {
	return c.storedQuotient(m.format, c.Cofactor(z.Sum(), m.Number, m.n), m)
}

// storedQuotient is result for the quotient of a reduction modulo m. It is below R, as its digits fit.
func (c *check) storedQuotient(f format, stored []term.Value, m modulus) *whole.Number {
	f.stray = false
	q := c.result(f, stored)
	c.SetModulus(q, m.Number)
	return q
}

// lanes is how many numbers lie side by side in a vector, or how many digits of one number do.
const lanes = 8

// interleave returns the memory in which word 8i+j is word i of lane j.
func interleave(ofLane func(lane int) []term.Value) (words []term.Value) {
	for lane := range lanes {
		own := ofLane(lane)
		if lane == 0 {
			words = make([]term.Value, lanes*len(own))
		}
		for i, v := range own {
			words[lanes*i+lane] = v
		}
	}
	return words
}

// laneOf undoes interleave.
func laneOf(words []term.Value, lane int) (own []term.Value) {
	for i := lane; i < len(words); i += lanes {
		own = append(own, words[i])
	}
	return own
}

func zeros(n int) []term.Value { return make([]term.Value, n) }
