package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// natRows emits the rows on which plain sums, products and long divisions stand.
func natRows(g *gen) {
	g.natAddMul()
	g.natSum("addWords", "Add", g.ADCQ)
	g.natSum("subWords", "Sub", g.SBBQ)
}

func (g *gen) natAddMul() {
	const unroll = 8
	g.function("addMulWords", "func(z, x *uint64, n int, y uint64) uint64", "is AddMul on n words.")
	z, x := g.pointer("z"), g.pointer("x")
	blocks, singles := g.arg("n"), g.arg("n")
	g.SHRQ(operand.U8(bits.TrailingZeros(unroll)), blocks)
	g.ANDQ(operand.U8(unroll-1), singles)
	g.Load(g.Param("y"), reg.RDX)
	g.Comment("The high half of each product rides on CF into the next word, and z on OF.")
	high := g.zero()
	row := func(count int) func() {
		return func() {
			below := high
			for i := range count {
				lo, hi := g.GP64(), g.GP64()
				g.MULXQ(word(x, i), lo, hi)
				g.ADCXQ(below, lo)
				g.ADOXQ(word(z, i), lo)
				g.MOVQ(lo, word(z, i))
				below = hi
			}
			g.MOVQ(below, high)
			g.advance(x, count)
			g.advance(z, count)
		}
	}
	g.repeatKeepingFlags(blocks, row(unroll))
	g.repeatKeepingFlags(singles, row(1))
	g.MOVL(operand.U32(0), reg.EDX)
	g.ADCXQ(reg.RDX, high)
	g.ADOXQ(reg.RDX, high)
	g.Store(high, g.ReturnIndex(0))
	g.RET()
}

// natSum emits z = x + y or z = x - y, for any amd64. op is ADCQ or SBBQ.
func (g *gen) natSum(name, twin string, op func(src, dst operand.Op)) {
	const unroll = 8
	g.function(name, "func(z, x, y *uint64, n int) uint64", "is "+twin+" on n words.")
	z, x, y := g.pointer("z"), g.pointer("x"), g.pointer("y")
	blocks, singles := g.arg("n"), g.arg("n")
	g.SHRQ(operand.U8(bits.TrailingZeros(unroll)), blocks)
	g.ANDQ(operand.U8(unroll-1), singles)
	carry := g.zero()
	sum := func(count int) func() {
		return func() {
			for i := range count {
				r := g.load(word(x, i))
				op(word(y, i), r)
				g.MOVQ(r, word(z, i))
			}
			for _, p := range []operand.Mem{z, x, y} {
				g.advance(p, count)
			}
		}
	}
	g.repeatKeepingFlags(blocks, sum(unroll))
	g.repeatKeepingFlags(singles, sum(1))
	g.ADCQ(carry, carry)
	g.Store(carry, g.ReturnIndex(0))
	g.RET()
}
