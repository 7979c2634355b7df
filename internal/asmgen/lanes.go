package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A sliced holds eight independent numbers, one to a lane: vector i is digit i
// or column i of each. IFMA reads only the low 52 bits of a factor's lane.
type sliced []reg.VecVirtual

func (g *gen) zeroSliced(n int) sliced {
	s := make(sliced, n)
	for i := range s {
		s[i] = g.zeroVector()
	}
	return s
}

func (s sliced) ops() []operand.Op {
	ops := make([]operand.Op, len(s))
	for i, v := range s {
		ops[i] = v
	}
	return ops
}

// addRow adds digit*factor to the first len(factor)+1 columns of t.
func (g *gen) addRow(t sliced, factor []operand.Op, digit reg.VecVirtual) {
	for j, f := range factor {
		if operand.IsMem(f) {
			f = g.loadVector(f)
		}
		g.VPMADD52LUQ(f, digit, t[j])
		g.VPMADD52HUQ(f, digit, t[j+1])
	}
}

// passCarry adds to next what column holds above a digit.
func (g *gen) passCarry(column, next reg.VecVirtual) {
	high := g.ZMM()
	g.VPSRLQ(operand.U8(digitBits), column, high)
	g.VPADDQ(high, next, next)
}

// settle passes the carries up through t. It leaves the high bits in place.
func (g *gen) settle(t sliced) {
	for i := range len(t) - 1 {
		g.passCarry(t[i], t[i+1])
	}
}

// montgomeryRow adds to t the multiple of m that clears its first column, and
// returns the multiplier. k is -1/m mod 2^52.
//
// The next row waits for t[1], so all that goes into it is summed apart, and
// the carry is found without the product: it is t[0] over 2^52, rounded up.
func (g *gen) montgomeryRow(t sliced, m []operand.Op, k operand.Op, mask reg.VecVirtual) reg.VecVirtual {
	q, carry := g.zeroVector(), g.ZMM()
	g.VPMADD52LUQ(k, t[0], q)
	g.VPADDQ(mask, t[0], carry)
	g.VPSRLQ(operand.U8(digitBits), carry, carry)
	g.VPMADD52HUQ(m[0], q, carry)
	g.addRow(t[1:], m[1:], q)
	g.VPADDQ(carry, t[1], t[1])
	return q
}
