package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// squareColumns returns a span of the columns of x*x, where x has n digits.
//
// In a square, x[i]*x[j] and x[j]*x[i] are equal. So only the cross products with
// i > j are summed. They are doubled, and the diagonal, each x[i]*x[i], is added.
func (g *gen) squareColumns(n int, s span, x operand.Mem) []reg.VecVirtual {
	slide := g.slideByShuffles(x, ceilDiv(n, lanes))
	columns := g.columns(longProduct{span: s, n: n, a: slide, b: x, crossOnly: true}, nil)
	diagonal := g.newDiagonal(s.from % 2)
	for target, cross := range columns {
		firstColumn := s.from + lanes*target
		sum := g.zeroVector()
		diagonal.add(slide(firstColumn/2), sum)
		g.VPADDQ(cross, sum, sum)
		g.VPADDQ(sum, cross, cross)
	}
	return columns
}

// A diagonal adds the low half of x[i]*x[i] to column 2i, and the high half to
// column 2i+1. It copies each digit to the lanes of both columns, and squares
// twice, under a mask for each half.
type diagonal struct {
	g      *gen
	spread reg.VecVirtual  // for each lane, the index of its digit
	halves [2]reg.Register // the lanes of the even columns, and of the odd
}

// newDiagonal serves registers whose first column has the given parity.
func (g *gen) newDiagonal(parity int) diagonal {
	index := make([]uint64, lanes)
	for lane := range index {
		index[lane] = uint64((lane + parity) / 2)
	}
	even := bits.RotateLeft8(0b01010101, parity)
	return diagonal{
		g:      g,
		spread: g.loadVector(g.table(fmt.Sprint("spread", parity), index...)),
		halves: [2]reg.Register{g.laneMask(even), g.laneMask(^even)},
	}
}

// add adds the diagonal to the eight columns from c on, given the digits from
// x[c/2] on.
func (d diagonal) add(digits, columns reg.VecVirtual) {
	v := d.g.ZMM()
	d.g.VPERMQ(digits, d.spread, v)
	for half, mask := range d.halves {
		d.g.multiplyAdd(half, v, v, columns, mask)
	}
}
