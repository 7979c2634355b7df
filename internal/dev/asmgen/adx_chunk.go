package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// adxChunks emits the pieces of a Montgomery product of any width. One operand
// is cut into chunks that fit a window, and the other streams past each.
func adxChunks(g *gen) {
	for _, w := range scalarChunkWidths {
		g.adxMulChunk(w)
		g.adxCrossChunk(w)
		g.adxReduceChunk(w)
	}
	g.adxDoubleAddSquares()
	g.adxSubtractOnce()
	g.adxAddOrSub()
}

// stream adds x[from:n]*chunk to w, passing t[from:n] through it, and returns
// t[n:], where the window then stands. n is the argument of that name.
func (g *gen) stream(w window, t, x operand.Mem, chunk []operand.Op, from int) operand.Mem {
	// One index counts up to 0 from the ends of both arrays.
	i := g.arg("n")
	t.Index, t.Scale, x.Index, x.Scale = i, 8, i, 8
	g.LEAQ(t, t.Base)
	g.LEAQ(x, x.Base)
	t.Disp, x.Disp = 0, 0
	g.NEGQ(i)
	g.ADDQ(operand.U8(from), i)
	g.skipIf(g.JZ, func() {
		top := g.newLabel("stream")
		g.Label(top)
		g.MOVQ(x, reg.RDX)
		g.MOVQ(g.step(w, chunk, t), t)
		g.INCQ(i)
		g.JNZ(operand.LabelRef(top))
	})
	return operand.Mem{Base: t.Base}
}

func (g *gen) adxMulChunk(width int) {
	g.function(fmt.Sprint("mulChunk", width), "func(t, x, y *uint64, n int)",
		fmt.Sprintf("sets t[:n+%d] = t[:n] + x[:n]*y[:%[1]d].", width))
	w := make(window, width)
	for i := range w {
		w[i] = g.zero()
	}
	g.storeWindow(w, g.stream(w, g.pointer("t"), g.pointer("x"), words(g.pointer("y"), width), 0))
	g.RET()
}

func (g *gen) adxCrossChunk(width int) {
	g.function(fmt.Sprint("crossChunk", width), "func(t, x *uint64, n int)",
		fmt.Sprintf("sets t[:n+%d] to t[:n] plus every x[i]*x[j] with i < %[1]d and i < j < n.", width))
	t, x := g.pointer("t"), g.pointer("x")
	chunk := words(x, width)
	w := window{g.zero()}
	for j := 1; j < width; j++ {
		g.MOVQ(chunk[j], reg.RDX)
		g.MOVQ(g.step(w, chunk[:j], word(t, j)), word(t, j))
		w = append(w, g.zero())
	}
	g.storeWindow(w, g.stream(w, t, g.pointer("x"), chunk, width))
	g.RET()
}

func (g *gen) adxReduceChunk(width int) {
	g.function(fmt.Sprint("reduceChunk", width), "func(t, consts *uint64, n int, carry uint64) uint64",
		fmt.Sprintf("adds to t[:n+%d] the multiple of m that clears t[:%[1]d], and leaves the", width),
		"multiplier in their place. It also adds carry at word n, and returns the carry out.")
	q := g.AllocLocal(8 * width)
	t, consts := g.pointer("t"), g.pointer("consts")
	w := g.loadWindow(words(t, width))
	g.montgomerySteps(w, consts, func(i int) {
		g.MOVQ(reg.RDX, word(q, i)) // the stream has no register for a pointer to the copy in t
		g.MOVQ(reg.RDX, word(t, i))
	})
	top := g.stream(w, t, word(consts, adxModulusOffset), words(q, width), width)

	carry := g.arg("carry")
	g.NEGQ(carry)
	for i, r := range w {
		g.ADCQ(word(top, i), r)
	}
	g.storeWindow(w, top)
	g.SBBQ(carry, carry)
	g.NEGQ(carry)
	g.Store(carry, g.ReturnIndex(0))
	g.RET()
}

func (g *gen) adxDoubleAddSquares() {
	g.function("doubleAddSquares", "func(t, x *uint64, n int)",
		"doubles t[:2n] and adds each x[i]*x[i] at word 2i.")
	t, x := g.pointer("t"), g.pointer("x")
	g.zero()
	g.repeatKeepingFlags(g.arg("n"), func() {
		halves := [2]reg.Register{g.GP64(), g.GP64()}
		g.MOVQ(x, reg.RDX)
		g.MULXQ(reg.RDX, halves[0], halves[1])
		for k, half := range halves {
			r := g.load(word(t, k))
			g.ADCXQ(r, r)
			g.ADOXQ(half, r)
			g.MOVQ(r, word(t, k))
		}
		g.advance(x, 1)
		g.advance(t, 2)
	})
	g.RET()
}

func (g *gen) adxSubtractOnce() {
	g.function("subtractOnce", "func(z, t, m *uint64, n int, carry uint64)",
		"sets z = carry:t - m, or t if that borrows. z must not overlap t.")
	n, i := g.arg("n"), g.GP64()
	end := func(name string) operand.Mem {
		p := g.arg(name)
		g.LEAQ(operand.Mem{Base: p, Index: n, Scale: 8}, p)
		return operand.Mem{Base: p, Index: i, Scale: 8}
	}
	z, t, m := end("z"), end("t"), end("m")
	g.NEGQ(n)
	pass := func(name string, combine func(r reg.Register)) {
		g.MOVQ(n, i)
		g.Label(name)
		r := g.load(t)
		combine(r)
		g.MOVQ(r, z)
		g.INCQ(i)
		g.JNZ(operand.LabelRef(name))
	}
	g.zero()
	pass("subtract", func(r reg.Register) { g.SBBQ(m, r) })
	g.SBBQ(operand.U8(0), g.arg("carry"))
	pass("choose", func(r reg.Register) { g.CMOVQCC(z, r) })
	g.RET()
}

func (g *gen) adxAddOrSub() {
	const unroll = 8
	g.function("addOrSubWords", "func(z, x, y *uint64, n int, minus uint64) uint64",
		"is nat.AddOrSub on n words.")
	z, x, y, minus := g.pointer("z"), g.pointer("x"), g.pointer("y"), g.arg("minus")
	blocks, singles := g.arg("n"), g.arg("n")
	g.SHRQ(operand.U8(bits.TrailingZeros(unroll)), blocks)
	g.ANDQ(operand.U8(unroll-1), singles)
	sum := func(count int) func() {
		return func() {
			for i := range count {
				r := g.load(word(y, i))
				complement := g.load(r)
				g.NOTQ(complement)
				g.CMOVQNE(complement, r)
				g.ADCXQ(word(x, i), r)
				g.MOVQ(r, word(z, i))
			}
			for _, p := range []operand.Mem{z, x, y} {
				g.advance(p, count)
			}
		}
	}
	g.Comment("x - y is x + ^y + 1. CF starts as that 1, and ZF keeps the choice throughout.")
	g.NEGQ(minus)
	g.repeatKeepingFlags(blocks, sum(unroll))
	g.repeatKeepingFlags(singles, sum(1))
	g.ADCQ(operand.U8(0), minus)
	g.Store(minus, g.ReturnIndex(0))
	g.RET()
}
