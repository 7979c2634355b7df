package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// laneConsts splits the constants of eight moduli: a vector of -1/m mod 2^52, and
// then n vectors of digits.
func laneConsts(consts operand.Mem, n int) (k operand.Op, m []operand.Op) {
	return consts, vectors(vector(consts, 1), n)
}

// lanesFixed emits unrolled products of eight lanes, and the table lookups.
func lanesFixed(g *gen) {
	for _, n := range lanesUnrolled {
		g.function(fmt.Sprint("product", n), "func(z, x, y, consts *uint64)",
			fmt.Sprintf("sets z = x*y/R on %d digits, and squares if x and y are one address.", n))
		x, y := g.pointer("x"), g.pointer("y")
		t := g.zeroSliced(2 * n)
		factor := func() []operand.Op {
			if n > 8 { // no registers to spare
				return vectors(x, n)
			}
			return g.loadSliced(vectors(x, n)).ops()
		}
		g.CMPQ(x.Base, y.Base)
		g.JNE(operand.LabelRef("multiply"))
		g.addSquare(t, factor())
		g.JMP(operand.LabelRef("reduce"))
		g.Label("multiply")
		g.addProduct(t, factor(), vectors(y, n))
		g.Label("reduce")
		k, m := laneConsts(g.pointer("consts"), n)
		g.storeSliced(g.reduceSliced(t, m, k, g.digitMasks()), g.pointer("z"))
		g.retVector()
		g.lanesSquares(n)
		g.lanesScan(n)
	}
	for _, n := range lanesPaired {
		g.lanesTwoProducts(n)
	}
	g.lanesPower64()
	g.lanesGather()
	g.lanesWideSums()
}

// lanesSquares emits a run of squarings. If the number fits the registers beside its columns, it
// stays there, which takes a store and a load out of the chain.
func (g *gen) lanesSquares(n int) {
	g.function(fmt.Sprint("squares", n), "func(z, x, y, consts *uint64, count int)",
		fmt.Sprintf("sets z to x squared count >= 1 times, and then times y unless that is nil, on %d digits.", n))
	z, from, mask := g.pointer("z"), g.pointer("x"), g.digitMasks()
	k, m := laneConsts(g.pointer("consts"), n)
	square := func(x []operand.Op) sliced {
		t := g.zeroSliced(2 * n)
		g.addSquare(t, x)
		return g.reduceSliced(t, m, k, mask)
	}
	thenMultiply := func(x []operand.Op) {
		y := g.pointer("y")
		g.TESTQ(y.Base, y.Base)
		g.skipIf(g.JZ, func() {
			t := g.zeroSliced(2 * n)
			g.addProduct(t, x, vectors(y, n))
			g.storeSliced(g.reduceSliced(t, m, k, mask), z)
		})
	}
	if n > 8 {
		g.repeat(g.arg("count"), func() {
			g.storeSliced(square(vectors(from, n)), z)
			g.MOVQ(z.Base, from.Base)
		})
		thenMultiply(vectors(z, n))
	} else {
		x := g.loadSliced(vectors(from, n))
		g.repeat(g.arg("count"), func() {
			for i, digit := range square(x.ops()) {
				g.VMOVDQA64(digit, x[i])
			}
		})
		g.storeSliced(x, z)
		thenMultiply(x.ops())
	}
	g.retVector()
}

// lanesTwoProducts emits two products with their instructions in turns. A short product is
// mostly one chain, and the CPU does not look far enough ahead to overlap two calls.
func (g *gen) lanesTwoProducts(n int) {
	g.function(fmt.Sprint("twoProducts", n), "func(z0, x0, y0, z1, x1, y1, consts *uint64)",
		fmt.Sprintf("sets z0 = x0*y0/R and z1 = x1*y1/R on %d digits.", n))
	k, m := laneConsts(g.pointer("consts"), n)
	mask := g.digitMasks()
	var results [2]sliced
	g.inTurns(func(i int) {
		t := g.zeroSliced(2 * n)
		g.addProduct(t, vectors(g.pointer(fmt.Sprint("x", i)), n), vectors(g.pointer(fmt.Sprint("y", i)), n))
		results[i] = g.reduceSliced(t, m, k, mask)
	})
	for i, z := range results {
		g.storeSliced(z, g.pointer(fmt.Sprint("z", i)))
	}
	g.retVector()
}

// lanesPower64 emits a whole exponentiation for moduli of one word. It reads the
// exponent from its lowest bit, because the square and the product of a step then
// do not depend on each other, and the CPU overlaps them.
func (g *gen) lanesPower64() {
	const n = 2
	g.function("power64", "func(state *[64]uint64, bits int)",
		"runs bits >= 1 steps of eight exponentiations on two digits. state holds the",
		"constants, the base in Montgomery form, the result so far, and the exponents.")
	state := g.pointer("state")
	all := g.loadSliced(vectors(state, 8))
	k, m, x, acc, e := all[0], all[1:3].ops(), all[3:5], all[5:7], all[7]
	mask, one := g.digitMasks(), g.broadcast(g.table("one", 1))
	g.repeat(g.arg("bits"), func() {
		square, product, set := g.zeroSliced(2*n), g.zeroSliced(2*n), g.K()
		g.addSquare(square, x.ops())
		g.addProduct(product, x.ops(), acc.ops())
		square, product = g.reduceSliced(square, m, k, mask), g.reduceSliced(product, m, k, mask)
		g.VPTESTMQ(one, e, set)
		g.VPSRLQ(operand.U8(1), e, e)
		for i := range n {
			g.VMOVDQA64(square[i], x[i])
			g.VMOVDQA64(product[i], set, acc[i])
		}
	})
	g.storeSliced(acc, vector(state, 5))
	g.retVector()
}

func (g *gen) lanesGather() {
	g.function("gather", "func(z, table *uint64, offsets *[8]uint64, n int)",
		"sets each lane of z to that of the number at the lane's offset, in words, in table.")
	z, table, offsets := g.pointer("z"), g.pointer("table"), g.pointer("offsets")
	sources, masks := make([]operand.Mem, lanes), make([]reg.Register, lanes)
	for lane := range lanes {
		sources[lane] = table.Idx(g.load(word(offsets, lane)), 8)
		if lane > 0 {
			masks[lane] = g.laneMask(1 << lane)
		}
	}
	g.repeat(g.arg("n"), func() {
		v := g.loadVector(sources[0])
		for lane := 1; lane < lanes; lane++ {
			g.VMOVDQU64(sources[lane], masks[lane], v)
		}
		g.VMOVDQU64(v, z)
		g.advance(z, lanes)
		g.advance(table, lanes)
	})
	g.retVector()
}

// lanesScan takes as many digits at once as there are, up to a chunk, so that it is bound by the
// loads alone.
func (g *gen) lanesScan(digits int) {
	g.function(fmt.Sprint("scan", digits), "func(z, table *uint64, offsets *[8]uint64, stride, entries int)",
		fmt.Sprintf("is gather of %d digits in constant time: it reads all entries, stride words apart.", digits))
	entry, stride := g.pointer("table"), g.arg("stride")
	wanted, step, at, found := g.loadVector(g.pointer("offsets")), g.broadcast(stride), g.zeroVector(), g.zeroSliced(digits)
	g.repeat(g.arg("entries"), func() {
		k := g.K()
		g.VPCMPEQQ(wanted, at, k)
		for i, v := range found {
			g.VMOVDQA64(g.loadVector(vector(entry, i)), k, v) // a masked load may skip the memory access
		}
		g.VPADDQ(step, at, at)
		g.LEAQ(entry.Idx(stride, 8), entry.Base)
	})
	g.storeSliced(found, g.pointer("z"))
	g.retVector()
}

func (g *gen) lanesWideSums() {
	g.function("wideSums", "func(sum, difference, x, y, m *uint64, n int)",
		"sets sum = x + y and difference = x - y + 2m, both modulo R, on n digits.")
	sum, difference, x, y, m := g.pointer("sum"), g.pointer("difference"), g.pointer("x"), g.pointer("y"), g.pointer("m")
	mask, carries := g.digitMasks(), g.zeroSliced(2)
	g.repeat(g.arg("n"), func() {
		a, b, rest := g.ZMM(), g.ZMM(), g.loadVector(m)
		g.VPANDQ(x, mask, a)
		g.VPANDQ(y, mask, b)
		g.VPADDQ(rest, rest, rest)
		g.VPADDQ(a, rest, rest)
		g.VPSUBQ(b, rest, rest)
		g.VPADDQ(b, a, a)
		for i, column := range []reg.VecVirtual{a, rest} {
			g.VPADDQ(carries[i], column, column)
			g.VPSRAQ(operand.U8(digitBits), column, carries[i]) // the difference may borrow
			g.VPANDQ(mask, column, column)
			g.VMOVDQU64(column, []operand.Mem{sum, difference}[i])
		}
		for _, p := range []operand.Mem{sum, difference, x, y, m} {
			g.advance(p, lanes)
		}
	})
	g.retVector()
}
