package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A span is a half-open range of columns of a long multiplication. Column c
// sums the low halves of a[i]*b[j] for i+j = c and the high halves for i+j = c-1.
type span struct{ from, to int }

func (s span) vectors() int { return ceilDiv(s.to-s.from, lanes) }

// A slider returns digits i to i+7 of a number, and zeros outside it.
type slider func(i int) reg.VecVirtual

// padded slides over a number in memory that has zeros on both sides.
func (g *gen) padded(p operand.Mem) slider {
	return func(i int) reg.VecVirtual { return g.loadVector(word(p, i)) }
}

// shifted slides over a number that was just stored, by shuffles: a load that
// straddles two recent stores would stall.
func (g *gen) shifted(p operand.Mem, size int) slider {
	zero := g.zeroVector()
	vs := []reg.VecVirtual{zero}
	for i := range size {
		vs = append(vs, g.loadVector(vector(p, i)))
	}
	vs = append(vs, zero)
	return func(i int) reg.VecVirtual {
		at, shift := (i+lanes)/lanes, (i+lanes)%lanes
		if shift == 0 {
			return vs[at]
		}
		return g.align(vs[at], vs[at+1], shift)
	}
}

// A longProduct is a span of the columns of a*b, both of n digits.
type longProduct struct {
	n int
	span
	vectors slider      // a
	digits  operand.Mem // b
	cross   bool        // only a[i]*b[j] with i > j
}

// A term is one IFMA instruction: a half of a[i:i+8]*b[j], added to a vector
// of columns in the lanes of mask.
type term struct {
	half, i, j, column int
	mask               uint8
}

// terms lists the instructions, with those that share operands close together.
func (p longProduct) terms() []term {
	var terms []term
	for phase := range lanes {
		for half := range 2 {
			for j := phase; j < p.n; j += lanes {
				for column := range p.span.vectors() {
					first := p.from + lanes*column
					t := term{half, first - j - half, j, column, 0xff}
					needed := false
					for lane := range lanes {
						switch i := t.i + lane; {
						case i < 0 || i >= p.n || first+lane >= p.to:
						case p.cross && i <= j:
							t.mask = 0xff << (lane + 1)
						default:
							needed = true
						}
					}
					if needed {
						terms = append(terms, t)
					}
				}
			}
		}
	}
	return terms
}

// columns emits p and returns its columns, added to start unless that is nil.
func (g *gen) columns(p longProduct, start []reg.VecVirtual) []reg.VecVirtual {
	terms := p.terms()
	lengths := make([]int, p.span.vectors())
	for _, t := range terms {
		lengths[t.column]++
	}
	// IFMA has a latency of four cycles and issues twice a cycle, so no chain
	// of sums may hold more than an eighth of the terms.
	longest := max(len(terms)/8, 3)
	sums := make([][]reg.VecVirtual, len(lengths))
	for c, length := range lengths {
		if start != nil {
			sums[c] = append(sums[c], start[c])
		}
		for len(sums[c]) < max(1, ceilDiv(length, longest)) {
			sums[c] = append(sums[c], g.zeroVector())
		}
	}

	vectors, digits := map[int]reg.VecVirtual{}, map[int]reg.VecVirtual{}
	masks := map[uint8]reg.Register{}
	phase := 0
	for _, t := range terms {
		if t.j%lanes != phase {
			phase = t.j % lanes
			clear(masks)
			for i := range vectors { // keep what this phase shares with the last
				if (p.from-phase-i)%lanes != 0 {
					delete(vectors, i)
				}
			}
		}
		if vectors[t.i] == nil {
			vectors[t.i] = p.vectors(t.i)
		}
		if digits[t.j] == nil {
			digits[t.j] = g.broadcast(word(p.digits, t.j))
		}
		if t.mask != 0xff && masks[t.mask] == nil {
			masks[t.mask] = g.laneMask(t.mask)
		}
		chains := sums[t.column]
		lengths[t.column]--
		g.multiplyAdd(t.half, digits[t.j], vectors[t.i], chains[lengths[t.column]%len(chains)], masks[t.mask])
	}

	result := make([]reg.VecVirtual, len(sums))
	for c, chains := range sums {
		result[c] = g.sum(chains)
	}
	return result
}

// squareColumns returns a span of the columns of x*x: twice the cross terms,
// plus the diagonal.
func (g *gen) squareColumns(n int, s span, x operand.Mem) []reg.VecVirtual {
	slide := g.shifted(x, ceilDiv(n, lanes))
	columns := g.columns(longProduct{n: n, span: s, vectors: slide, digits: x, cross: true}, nil)
	diagonal := g.newDiagonal(s.from % 2)
	for c, v := range columns {
		squares := g.zeroVector()
		diagonal.add(slide((s.from+lanes*c)/2), squares)
		g.VPADDQ(v, squares, squares)
		g.VPADDQ(squares, v, v)
	}
	return columns
}

// A diagonal adds the halves of x[i]*x[i] to columns 2i and 2i+1.
type diagonal struct {
	g      *gen
	spread reg.VecVirtual
	halves [2]reg.Register
}

// newDiagonal serves vectors whose first column has the given parity.
func (g *gen) newDiagonal(parity int) diagonal {
	index := make([]uint64, lanes)
	for lane := range index {
		index[lane] = uint64((lane + parity) / 2)
	}
	even := bits.RotateLeft8(0x55, parity)
	return diagonal{
		g:      g,
		spread: g.loadVector(g.table(fmt.Sprint("spread", parity), index...)),
		halves: [2]reg.Register{g.laneMask(even), g.laneMask(^even)},
	}
}

// add adds to columns the squares of the first digits.
func (d diagonal) add(digits, columns reg.VecVirtual) {
	v := d.g.ZMM()
	d.g.VPERMQ(digits, d.spread, v)
	for half, mask := range d.halves {
		d.g.multiplyAdd(half, v, v, columns, mask)
	}
}
