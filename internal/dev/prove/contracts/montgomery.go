package contracts

// This file is what the products of all families have in common.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

// A reduction proves that z is t/R modulo m, in the sense of one family.
type reduction func(c *check, z *whole.Number, t whole.Expr, m modulus)

// reduced proves that z*R = t + q*m for some q, and that z < m. It needs t < m*R.
func reduced(c *check, z *whole.Number, t whole.Expr, m modulus) {
	reducedBelowRadix(c, z, t, m)
	c.EnsureBelow(z, m)
}

// reducedBelowRadix is reduced without the bound, and so for any t.
func reducedBelowRadix(c *check, z *whole.Number, t whole.Expr, m modulus) {
	r, sum := m.radix(), t.Plus(c.quotient(z, m).Times(m))
	c.Ensure(z, "the equation", whole.Any(whole.Equal(z.Times(r), sum), whole.Equal(z.Plus(m).Times(r), sum)))
}

// almostReduced proves that z*R = t + q*m for some q < R, and so z < t/R + m. It needs that to be at most R.
func almostReduced(c *check, z *whole.Number, t whole.Expr, m modulus) {
	c.Ensure(z, "the equation", whole.Equal(z.Times(m.radix()), t.Plus(c.quotient(z, m).Times(m))))
}

// requireRoom is the precondition of almostReduced.
func (c *check) requireRoom(t whole.Expr, m modulus) {
	c.Require(whole.AtMost(t.Plus(m.Times(m.radix())), m.radix().Times(m.radix())))
}

// belowTwice is almostReduced with the bound z < 2m, which needs t < m*R.
func belowTwice(c *check, z *whole.Number, t whole.Expr, m modulus) {
	almostReduced(c, z, t, m)
	c.EnsureBelow(z, m.twice())
}

func (m modulus) twice() whole.Expr { return m.Plus(m) }

// The count of squarings in one call does not depend on the modulus, and may be anything up to longestRun. It
// is proved for those of a window of an exponent, and for that of 65537.
var squaringCounts = []int{1, 2, 3, 4, 5, 6, 7, 8, 16}

const longestRun = 256

// squarings proves that z is x after count squarings, each reduced as said. It returns every number on the
// way, from x to z.
func (c *check) squarings(z, x *whole.Number, count int, m modulus, reduce reduction) []*whole.Number {
	chain := []*whole.Number{z}
	for len(chain) < count {
		chain = append(chain, c.Number(c.Root(chain[len(chain)-1].Sum(), m.n), m.bits))
	}
	chain = append(chain, x)
	slices.Reverse(chain)
	for i, before := range chain[:count] {
		reduce(c, chain[i+1], before.Times(before), m)
	}
	return chain
}

// cofactor returns the number by which y was multiplied to give z.
func (c *check) cofactor(z, y *whole.Number) *whole.Number {
	return c.Number(c.Cofactor(z.Sum(), y, len(y.Words)), y.Bits)
}

// factors returns the memory for x and y, which for a square is at one address.
func (c *check) factors(square bool, x, y []term.Value) (xs, ys *machine.Region) {
	if xs = c.reads("x", x...); square {
		return xs, xs
	}
	return xs, c.reads("y", y...)
}
