package contracts

// This file is the contracts of the family radix28, whose columns sum whole products of 28-bit digits.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

// A modulus of 4,096 bits has maxShortDigits. One call takes at most maxRows of them.
const shortBits, maxShortDigits, maxRows = 28, 148, 124

// digitsAndRows returns each length, with the rows that a first call takes, and those that are left for a second.
func (c *check) digitsAndRows(least int) (n, rows int) {
	if n = c.among("n", steps(least, maxShortDigits, 4)...); n <= maxRows {
		return n, n
	}
	return n, c.among("rows", maxRows, n-maxRows)
}

// addProductRows: column i+j of t gains each x[i]*y[j], modulo 2^64.
func addProductRows(c *check, _ int) {
	n, rows := c.digitsAndRows(8)
	x, y, before := c.words(n, shortBits), c.words(rows, shortBits), c.words(n+rows, 64)
	t, want := c.updates("t", before...), columnsOf(before, len(before))
	c.call(t.At(0), c.reads("x", x...).At(0), c.reads("y", y...).At(0), c.writes("packed", n/2).At(0), c.Int(n), c.Int(rows))
	for i, a := range x {
		for j, b := range y {
			want[i+j] = append(want[i+j], term.Of(c.Mul(a, b))...)
		}
	}
	c.sameColumns(t.Words, want)
}

// addSquareRows: for each i < rows, column 2i gains x[i]², and column i+j gains 2*x[i]*x[j] for each j > i.
func addSquareRows(c *check, _ int) {
	n, rows := c.digitsAndRows(4)
	x, before := c.words(n, shortBits), c.words(n+rows, 64)
	t, want := c.updates("t", before...), columnsOf(before, len(before))
	c.call(t.At(0), c.reads("x", x...).At(0), c.writes("packed", n/2).At(0), c.Int(n), c.Int(rows))
	for i, a := range x[:rows] {
		for j := i; j < n; j++ {
			want[i+j] = append(want[i+j], term.Of(c.Mul(a, x[j])).Shl(min(j-i, 1))...)
		}
	}
	c.sameColumns(t.Words, want)
}

// roomyColumns returns n columns that each have room for that many more terms below 2^56.
func (c *check) roomyColumns(n, room int) []term.Value {
	limit, words := uint64(256-room)<<(2*shortBits)-1, make([]term.Value, n)
	for i := range words {
		words[i] = c.Input(term.Int{}, term.Word(limit), term.Word(min(limit, c.exampleWord(64))))
	}
	return words
}

// addQuotientRows: z*2^(28*rows) = t + q*m, where q takes the place of t[:rows], and the columns z that of the
// rest. Each gains at most rows+1 terms, for which t must have room.
func addQuotientRows(c *check, _ int) {
	n, rows := c.digitsAndRows(8)
	f := format{n: n, bits: shortBits}
	m, t := c.modulus(f, f.radix(), format{n: 1, bits: 32}), c.Number(c.roomyColumns(n+rows, rows+1), shortBits)
	consts := slices.Concat(m.k, zeros(1), m.stored)
	for i := 0; i < n; i += 2 {
		consts = append(consts, c.Join(m.stored[i], m.stored[i+1], 32))
	}
	ts := c.updates("t", t.Words...)
	c.call(ts.At(0), c.reads("consts", consts...).At(0), c.Int(n), c.Int(rows))
	q, z := c.storedQuotient(f, ts.Words[:rows], m), c.Number(c.digits(limbs(n), ts.Words[rows:]), shortBits)
	c.ensureGrowth(z.Words, t.Words[rows:], term.Weigh(int64(rows+1), 2*shortBits))
	c.Ensure(z, "the equation", whole.Equal(z.Times(whole.Pow2(rows*shortBits)), t.Plus(q.Times(m))))
}

// passCarries: z has the digits of the columns t, modulo R. Each column must have room for one term.
func passCarries(c *check, _ int) {
	f := format{n: c.among("n", steps(8, maxShortDigits, 4)...), bits: shortBits}
	t, z := c.reads("t", c.roomyColumns(f.n, 1)...), c.writes("z", f.n)
	c.call(z.At(0), t.At(0), c.Int(f.n))
	c.congruent("the equation", c.sum(f, z.Words), term.Digits(t.Words, shortBits), f.n*shortBits)
}
