package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
)

// ifmaSquared emits unrolled products modulo m². Package kernel describes the method. In short,
// for residues of two halves, (x0, x1) and (y0, y1):
//
//	t = x0*y0                q = t * (-1/m) mod R    z0 = (t + q*m)/R
//	u = x0*y1 + x1*y0 + q    r = u * (-1/m) mod R    z1 = (u + r*m)/R
//
// Each row is a product as in ifmaFixed. The longest chain runs through t, q, u, r and z1, and
// each step of it ends in carries, for which the multiplier would wait. So work from off that
// chain follows each step.
func ifmaSquared(g *gen) {
	for _, n := range ifmaSquaredRoots {
		g.ifmaSquaredProduct(n)
	}
}

func (g *gen) ifmaSquaredProduct(n int) {
	g.function(fmt.Sprint("mulSquared", n), "func(z, x, y, consts *uint64, public bool)",
		fmt.Sprintf("sets z = x*y/R modulo m², on two halves of %d digits, and squares if x and y", n),
		"are one address. Unless the operands are public, it is constant time.")
	size := ceilDiv(n, lanes) // vectors in a half
	low, high := span{0, n}, span{n - 1, 2 * n}
	frame, used := g.alignedFrame(4*size+2*high.vectors()), 0
	take := func(count int) operand.Mem {
		used += count
		return vector(frame, used-count)
	}
	tLow, tHigh, uLow, uHigh, q, r := take(size), take(high.vectors()), take(size), take(high.vectors()), take(size), take(size)
	x, y, z, consts := g.pointer("x"), g.pointer("y"), g.pointer("z"), g.pointer("consts")

	// byKind emits body for a square and for any other product, and a branch between the two.
	byKind := func(body func(square bool)) {
		other, done := g.newLabel("multiply"), g.newLabel("joined")
		g.CMPQ(x.Base, y.Base)
		g.JNE(operand.LabelRef(other))
		body(true)
		g.JMP(operand.LabelRef(done))
		g.Label(other)
		body(false)
		g.Label(done)
	}
	// cross stores a span of the columns of x0*y1 + x1*y0. In a square the two are equal.
	cross := func(s span, to operand.Mem) {
		first := g.productColumns(n, s, x, vector(y, size), false)
		byKind(func(square bool) {
			if !square {
				g.storeSliced(g.columns(longProduct{span: s, n: n, a: g.slideByShuffles(y, size), b: vector(x, size)}, first), to)
				return
			}
			for _, v := range first {
				g.VPADDQ(v, v, v)
			}
			g.storeSliced(first, to)
		})
	}

	g.Comment("t")
	byKind(func(square bool) {
		g.storeSliced(g.carry(g.productColumns(n, low, x, y, square)), tLow)
		g.storeSliced(g.productColumns(n, high, x, y, square), tHigh)
	})
	g.Comment("q")
	g.storeSliced(g.quotient(n, tLow, consts), q)

	g.Comment("u mod R. The digits of q have stray bits, which a sum must not see.")
	cross(low, uLow)
	columns, mask := g.loadSliced(vectors(uLow, size)), g.digitMasks()
	for i, v := range columns {
		digits := g.ZMM()
		g.VPANDQ(vector(q, i), mask, digits)
		g.VPADDQ(digits, v, v)
	}
	g.storeSliced(g.carry(columns), uLow)
	g.Comment("The high columns of u, still without q. Nothing reads x or y after this.")
	cross(high, uHigh)

	g.Comment("r")
	g.storeSliced(g.quotient(n, uLow, consts), r)
	g.Comment("z0")
	g.storeSliced(g.highHalf(n, g.loadSliced(vectors(tHigh, high.vectors())), q, consts), z)

	g.Comment("z1. Column n-1 of u has the top digit of q.")
	columns, top := g.loadSliced(vectors(uHigh, high.vectors())), g.broadcast(word(q, n-1))
	g.VPANDQ(g.firstLaneMask(), top, top)
	g.VPADDQ(top, columns[0], columns[0])
	g.storeSliced(g.highHalf(n, columns, r, consts), vector(z, size))
	g.retVector()
}
