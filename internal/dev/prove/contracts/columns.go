package contracts

// This file is for the routines on IFMA that leave columns, which are sums whose carries have not been passed on.
// Their contracts give each column exactly, modulo 2^64. That a column does not overflow then follows from
// the count of its terms, which the Go code bounds.

import (
	"fmt"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

const digitBits = 52

// columns has a sum for each column.
type columns []term.Sum

// columnsOf returns n columns that start with the words, and are 0 above those.
func columnsOf(words []term.Value, n int) columns {
	all := make(columns, n)
	for i, v := range words {
		all[i] = term.Of(v)
	}
	return all
}

// addProducts adds the low half of x[i]*y[j] to column i+j, and the high half to the next, where keep says so.
// Only the low 52 bits of a factor count.
func (c *check) addProducts(to columns, x, y []term.Value, keep func(i, j, column int) bool) {
	for i, a := range x {
		for j, b := range y {
			for half := range 2 {
				if column := i + j + half; keep(i, j, column) {
					high, low := c.Cut(c.Mul(c.Low(a, digitBits), c.Low(b, digitBits)), digitBits)
					to[column] = append(to[column], term.Of([]term.Value{low, high}[half])...)
				}
			}
		}
	}
}

func everyTerm(_, _, _ int) bool { return true }

// doubleAndAddSquares doubles the first 2*len(x) columns, and adds the halves of x[i]² to columns 2i and 2i+1.
func (c *check) doubleAndAddSquares(to columns, x []term.Value) {
	for i := range 2 * len(x) {
		to[i] = to[i].Shl(1)
	}
	c.addProducts(to, x, x, func(i, j, _ int) bool { return i == j })
}

func (c *check) sameColumns(stored []term.Value, want columns) {
	if len(stored) != len(want) {
		term.Failf("the contract has %d columns for %d words", len(want), len(stored))
	}
	for i, v := range stored {
		c.congruent(fmt.Sprint("column ", i), term.Of(v), want[i], 64)
	}
}

// addColumns: t[i] += x[i], for every word of up to that many vectors.
func addColumns(c *check, maxSize int) {
	size := c.each("size", 1, maxSize)
	before, x := c.words(lanes*size, 64), c.reads("x", c.words(lanes*size, 64)...)
	t := c.updates("t", before...).MayBe(x)
	c.call(t.At(0), x.At(0), c.Int(size))
	want := columnsOf(before, len(before))
	for i, v := range x.Words {
		want[i] = want[i].Plus(term.Of(v))
	}
	c.sameColumns(t.Words, want)
}

// ensureGrowth proves that each column differs from the old one by at most the limit.
func (c *check) ensureGrowth(grown, old []term.Value, limit term.Weight) {
	for i, v := range grown {
		gain, open := c.Expand(term.Of(v).Minus(term.Of(old[i])), term.Expansion{Stop: c.IsCut})
		if lo, hi := c.Bounds(gain); open != term.Zero || limit.Less(hi) || lo.Less(limit.Neg()) {
			term.Failf("column %d, %s, may grow too much", i, c.Describe(v))
		}
	}
}
