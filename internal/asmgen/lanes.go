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
		v := g.inRegister(f)
		g.VPMADD52LUQ(v, digit, t[j])
		g.VPMADD52HUQ(v, digit, t[j+1])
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

func vectors(p operand.Mem, n int) []operand.Op {
	ops := make([]operand.Op, n)
	for i := range ops {
		ops[i] = vector(p, i)
	}
	return ops
}

func (g *gen) loadSliced(src []operand.Op) sliced {
	s := make(sliced, len(src))
	for i, op := range src {
		s[i] = g.inRegister(op)
	}
	return s
}

func (g *gen) inRegister(op operand.Op) reg.VecVirtual {
	if v, ok := op.(reg.VecVirtual); ok {
		return v
	}
	return g.loadVector(op)
}

func (g *gen) storeSliced(s sliced, p operand.Mem) {
	for i, v := range s {
		g.VMOVDQU64(v, vector(p, i))
	}
}

func (g *gen) addProduct(t sliced, x, y []operand.Op) {
	for i, digit := range y {
		g.addRow(t[i:], x, g.inRegister(digit))
	}
}

// addSquare takes t = 0.
func (g *gen) addSquare(t sliced, x []operand.Op) {
	for i := range len(x) - 1 {
		g.addRow(t[2*i+1:], x[i+1:], g.inRegister(x[i]))
	}
	for i, op := range x {
		g.doubleAddSquare(t[2*i:2*i+2], g.inRegister(op))
	}
}

// doubleAddSquare doubles two columns, and adds the square of digit.
func (g *gen) doubleAddSquare(pair sliced, digit reg.VecVirtual) {
	for half, v := range pair {
		g.VPADDQ(v, v, v)
		g.multiplyAdd(half, digit, digit, v, nil)
	}
}

// reduceSliced returns the settled digits of t/R.
func (g *gen) reduceSliced(t sliced, m []operand.Op, k operand.Op, mask reg.VecVirtual) sliced {
	for i := range m {
		g.montgomeryRow(t[i:], m, k, mask)
	}
	g.settle(t[len(m):])
	return t[len(m):]
}
