package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanesKaratsuba emits the passes of Karatsuba's method that are not products. Package lanes
// explains it.
func lanesKaratsuba(g *gen) {
	g.lanesAddHalves()
	g.lanesJoinHalves()
}

// halfBytes returns the distance between the halves of a number, whose length is the argument h.
func (g *gen) halfBytes() reg.Register {
	distance := g.arg("h")
	g.SHLQ(operand.U8(6), distance)
	return distance
}

func (g *gen) lanesAddHalves() {
	g.function("addHalves", "func(sum, x *uint64, h int)",
		"sets sum[:h] to the digits of x[:h] + x[h:2h], and sum[h] to the carry out of them.")
	sum, x, half := g.pointer("sum"), g.pointer("x"), g.halfBytes()
	mask, carry := g.digitMasks(), g.zeroVector()
	g.repeat(g.arg("h"), func() {
		low, high := g.ZMM(), g.ZMM()
		g.VPANDQ(x, mask, low)
		g.VPANDQ(x.Idx(half, 1), mask, high)
		g.VPADDQ(high, low, low)
		g.VPADDQ(carry, low, low)
		g.VPSRLQ(operand.U8(digitBits), low, carry)
		g.VPANDQ(mask, low, low)
		g.VMOVDQU64(low, sum)
		g.advance(sum, lanes)
		g.advance(x, lanes)
	})
	g.VMOVDQU64(carry, sum)
	g.retVector()
}

func (g *gen) lanesJoinHalves() {
	g.function("joinHalves", "func(t, middle, xSum, ySum *uint64, h int)",
		"turns the columns t[:4h], which hold the product of the low halves and then that of the",
		"high ones, into the whole product. middle is xSum[:h]*ySum[:h], of sums from addHalves.")
	low, middle, half := g.pointer("t"), g.pointer("middle"), g.halfBytes()
	high := operand.Mem{Base: g.GP64()}
	g.LEAQ(low.Idx(half, 2), high.Base)
	sums, carried, both := []operand.Mem{g.pointer("xSum"), g.pointer("ySum")}, []reg.Register{g.K(), g.K()}, g.ZMM()
	for i, sum := range sums {
		carry := g.loadVector(sum.Idx(half, 1))
		g.VPTESTMQ(carry, carry, carried[i])
		if i == 1 {
			g.VMOVDQA64_Z(carry, carried[0], both)
		}
	}
	g.repeat(g.arg("h"), func() {
		shared, second, third := g.loadVector(low.Idx(half, 1)), g.loadVector(middle), g.loadVector(middle.Idx(half, 1))
		g.VPSUBQ(high, shared, shared)
		g.VPSUBQ(low, second, second)
		g.VPSUBQ(high.Idx(half, 1), third, third)
		for i, sum := range sums {
			g.VPADDQ(g.loadVector(sum), third, carried[1-i], third) // a masked load may skip the memory access
		}
		g.VPADDQ(shared, second, second)
		g.VPSUBQ(shared, third, third)
		g.VMOVDQU64(second, low.Idx(half, 1))
		g.VMOVDQU64(third, high)
		for _, p := range []operand.Mem{low, high, middle, sums[0], sums[1]} {
			g.advance(p, lanes)
		}
	})
	g.VPADDQ(high, both, both)
	g.VMOVDQU64(both, high)
	g.retVector()
}
