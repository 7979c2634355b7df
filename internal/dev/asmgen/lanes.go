package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A sliced holds eight independent numbers, one to a lane: vector i is digit i
// or column i of each. IFMA reads only the low 52 bits of a factor's lane. Columns are
// signed, since Karatsuba's method subtracts them.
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
	g.VPSRAQ(operand.U8(digitBits), column, high)
	g.VPADDQ(high, next, next)
}

// settle passes the carries up through t. The low 52 bits of each lane are then
// a digit of the number. The bits above them are stale, and are not cleared.
func (g *gen) settle(t sliced) {
	for i := range len(t) - 1 {
		g.passCarry(t[i], t[i+1])
	}
}

// montgomeryRows adds to t the multiple of m that clears its first len(m) columns,
// and returns the multiplier's digits. k is -1/m mod 2^52. It appends to t any
// columns that it lacks. afterRow, if not nil, emits other work between the rows.
//
// Row i adds q[i]*m, where q[i] = k*t[i] mod 2^52. So q[i+1] has to wait until row
// i has finished column i+1. The CPU runs older instructions first, so that column
// is summed first, and q[i+1] is started ahead of most of the row.
//
// The low half of q[i]*m[0] is never computed. It would raise t[i] to the next
// multiple of 2^52, so the carry out of that column is t[i]/2^52, rounded up.
func (g *gen) montgomeryRows(t *sliced, m []operand.Op, k operand.Op, mask reg.VecVirtual, afterRow func(i int)) (q sliced) {
	var carry reg.VecVirtual
	start := func(column reg.VecVirtual) {
		q, carry = append(q, g.zeroVector()), g.ZMM()
		g.VPMADD52LUQ(k, column, q[len(q)-1])
		g.VPADDQ(mask, column, carry)
		g.VPSRAQ(operand.U8(digitBits), carry, carry)
	}
	start((*t)[0])
	for i := range m {
		if len(*t) <= i+len(m) {
			*t = append(*t, g.zeroVector())
		}
		row := (*t)[i:]
		g.VPMADD52HUQ(m[0], q[i], carry)
		g.addRow(row[1:], m[1:2], q[i])
		g.VPADDQ(carry, row[1], row[1])
		if len(m) > 2 {
			g.addRow(row[2:], m[2:3], q[i])
		}
		if i+1 < len(m) {
			start(row[1])
		}
		if len(m) > 3 {
			g.addRow(row[3:], m[3:], q[i])
		}
		if afterRow != nil {
			afterRow(i)
		}
	}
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

// addProduct adds x*y to the columns t.
func (g *gen) addProduct(t sliced, x, y []operand.Op) {
	for i, digit := range y {
		g.addRow(t[i:], x, g.inRegister(digit))
	}
}

// addSquare sets the columns t, which must hold 0, to x*x. It sums the products
// of different digits once, doubles all of t, and adds the squares of the digits.
func (g *gen) addSquare(t sliced, x []operand.Op) {
	for i := range len(x) - 1 {
		g.addRow(t[2*i+1:], x[i+1:], g.inRegister(x[i]))
	}
	for i, op := range x {
		digit := g.inRegister(op)
		for half, v := range t[2*i : 2*i+2] {
			g.VPADDQ(v, v, v)
			g.multiplyAdd(half, digit, digit, v, nil)
		}
	}
}

// reduceSliced returns the settled digits of t/R.
func (g *gen) reduceSliced(t sliced, m []operand.Op, k operand.Op, mask reg.VecVirtual) sliced {
	g.montgomeryRows(&t, m, k, mask, nil)
	g.settle(t[len(m):])
	return t[len(m):]
}
