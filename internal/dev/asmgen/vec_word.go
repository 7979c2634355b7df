package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vecWord emits the slice kernels for moduli of one word. Each runs whole
// vectors until one holds a number that it cannot take, and returns how many
// elements it has done.
func vecWord(g *gen) {
	g.vecMul50()
	g.vecDot52()
	g.vecMul32()
	g.vecDot32()
}

const mulSignature = "func(z, a, b *uint64, bStep, n int, m, shift, reciprocal uint64) int"

// elementLoop runs body for i = 0, width, ... below the argument n, a positive
// multiple of width, and returns i. body may leave for the label it is given.
func (g *gen) elementLoop(width int, body func(at func(operand.Mem) operand.Mem, leave operand.LabelRef)) {
	n, i := g.arg("n"), g.zero()
	g.Label("loop")
	body(func(p operand.Mem) operand.Mem { return p.Idx(i, 8) }, "done")
	g.ADDQ(operand.U8(width), i)
	g.CMPQ(i, n)
	g.JLT(operand.LabelRef("loop"))
	g.Label("done")
	g.Store(i, g.ReturnIndex(0))
}

// subtractIfAbove subtracts m from the lanes of v that are at least m. In the others
// the difference wraps around, and so is larger than v.
func (g *gen) subtractIfAbove(v, m reg.VecVirtual) {
	less := g.ZMM()
	g.VPSUBQ(m, v, less)
	g.VPMINUQ(less, v, v)
}

func (g *gen) vecMul50() {
	g.function("mul50", mulSignature,
		"sets z[i] = a[i]*b[i] mod m with IFMA, while both are below m. b moves by bStep",
		"words a vector. m has k bits, 2 <= k <= 50; shift is k-2; reciprocal is 2^(k+50)/m.")
	z, a, b, bStep := g.pointer("z"), g.pointer("a"), g.pointer("b"), g.arg("bStep")
	m, down, reciprocal := g.broadcast(g.arg("m")), g.broadcast(g.arg("shift")), g.broadcast(g.arg("reciprocal"))
	mask, up, negated := g.digitMasks(), g.broadcast(g.table("digitBits", digitBits)), g.zeroVector()
	g.VPSUBQ(down, up, up)
	g.VPSUBQ(m, negated, negated)
	g.elementLoop(lanes, func(at func(operand.Mem) operand.Mem, leave operand.LabelRef) {
		x, y, larger := g.loadVector(at(a)), g.loadVector(b), g.ZMM()
		g.VPMAXUQ(x, y, larger)
		outside := g.compareLanes(atLeast, []reg.VecVirtual{larger}, m)
		g.KORTESTB(outside, outside)
		g.JNZ(leave)

		// Barrett's method. The product p is below 2^(2k), so top = p >> (k-2) fits
		// a digit. q = top*reciprocal >> 52 falls short of p/m for three reasons:
		//   - the bits dropped from p are worth less than 2^(k-2)/m <= 1/2;
		//   - the reciprocal is rounded down, which costs less than top/2^52 < 1;
		//   - q is rounded down, which costs less than 1.
		// So p - q*m is below 2.5m < 2^52, and its low digit is all of it.
		lo, hi, top, q := g.zeroVector(), g.zeroVector(), g.ZMM(), g.zeroVector()
		g.VPMADD52LUQ(x, y, lo)
		g.VPMADD52HUQ(x, y, hi)
		g.VPSRLVQ(down, lo, top)
		g.VPSLLVQ(up, hi, hi)
		g.VPORQ(hi, top, top)
		g.VPMADD52HUQ(top, reciprocal, q)
		g.VPMADD52LUQ(q, negated, lo)
		g.VPANDQ(mask, lo, lo)
		g.subtractIfAbove(lo, m)
		g.subtractIfAbove(lo, m)
		g.VMOVDQU64(lo, at(z))
		g.LEAQ(b.Idx(bStep, 8), b.Base)
	})
	g.retVector()
}

func (g *gen) vecDot52() {
	g.function("dot52", "func(sums *[2]uint64, a, b *uint64, n int) int",
		"sets sums to those of the low 52 bits and the rest of a[i]*b[i], with IFMA, while",
		"both are below 2^52. n is at most 4096.")
	a, b := g.pointer("a"), g.pointer("b")
	high := g.broadcast(g.table("aboveDigit", ^uint64(digitMask)))
	sums := []reg.VecVirtual{g.zeroVector(), g.zeroVector()}
	g.elementLoop(lanes, func(at func(operand.Mem) operand.Mem, leave operand.LabelRef) {
		x, y, both, outside := g.loadVector(at(a)), g.loadVector(at(b)), g.ZMM(), g.K()
		g.VPORQ(x, y, both)
		g.VPTESTMQ(high, both, outside)
		g.KORTESTB(outside, outside)
		g.JNZ(leave)
		for half, sum := range sums {
			product := g.zeroVector() // an addition has half the latency of IFMA
			g.multiplyAdd(half, x, y, product, nil)
			g.VPADDQ(product, sum, sum)
		}
	})
	out := g.pointer("sums")
	for i, sum := range sums {
		for shift := lanes / 2; shift > 0; shift /= 2 {
			g.VPADDQ(g.align(sum, sum, shift), sum, sum)
		}
		g.VMOVQ(sum.AsX(), word(out, i))
	}
	g.retVector()
}

// ymmPool hands out Y0 to Y15 in turn: avo might pick one that AVX2 cannot encode.
type ymmPool int

func (p *ymmPool) next() reg.VecPhysical {
	*p++
	return []reg.VecPhysical{
		reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
		reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15,
	}[*p-1]
}

func (g *gen) broadcastY(p *ymmPool, src operand.Mem) reg.VecPhysical {
	v := p.next()
	g.VPBROADCASTQ(src, v)
	return v
}

func (g *gen) vecMul32() {
	g.function("mul32", mulSignature,
		"sets z[i] = a[i]*b[i] mod m with AVX2, while a[i] < 2^32 and b[i] < m. b moves by",
		"bStep words a vector. d = m<<shift has 32 bits; reciprocal is (2^64-1)/d - 2^32.")
	z, a, b, bStep := g.pointer("z"), g.pointer("a"), g.pointer("b"), g.arg("bStep")
	var pool ymmPool
	m, shift := g.broadcastY(&pool, g.argSlot("m")), g.broadcastY(&pool, g.argSlot("shift"))
	reciprocal, high := g.broadcastY(&pool, g.argSlot("reciprocal")), g.broadcastY(&pool, g.table("aboveHalf", 0xffffffff<<32))
	d, x, y, q, t := pool.next(), pool.next(), pool.next(), pool.next(), pool.next()
	g.VPSLLVQ(shift, m, d)
	g.elementLoop(4, func(at func(operand.Mem) operand.Mem, leave operand.LabelRef) {
		g.VMOVDQU(at(a), x)
		g.VMOVDQU(b, y)
		g.VPCMPGTQ(y, m, t)
		g.VPOR(x, y, q)
		g.VPANDN(t, q, t) // the high half is all ones if both fit and y < m
		g.VPTEST(high, t)
		g.JCC(leave)

		// This is Möller and Granlund's estimate of the quotient by d, on words of
		// 32 bits. It is at most 2 too small, so d is subtracted up to twice.
		g.VPSLLVQ(shift, y, y)
		g.VPMULUDQ(x, y, x)
		g.VPSRLQ(operand.U8(32), x, q)
		g.VPMULUDQ(reciprocal, q, q)
		g.VPADDQ(x, q, q)
		g.VPSRLQ(operand.U8(32), q, q)
		g.VPMULUDQ(d, q, q)
		g.VPSUBQ(q, x, x)
		for range 2 {
			g.VPSUBQ(d, x, t)
			g.VBLENDVPD(t, x, t, x)
		}
		g.VPSRLVQ(shift, x, x)
		g.VMOVDQU(x, at(z))
		g.LEAQ(b.Idx(bStep, 8), b.Base)
	})
	g.retVector()
}

func (g *gen) vecDot32() {
	g.function("dot32", "func(sums *[8]uint64, a, b *uint64, n int) int",
		"sets sums to four sums of a[i]*b[i] mod 2^64 and four of a[i]*b[i] >> 32, with",
		"AVX2, while both are below 2^32.")
	a, b := g.pointer("a"), g.pointer("b")
	var pool ymmPool
	high := g.broadcastY(&pool, g.table("aboveHalf", 0xffffffff<<32))
	wrapped, upper, x, both := pool.next(), pool.next(), pool.next(), pool.next()
	g.VPXOR(wrapped, wrapped, wrapped)
	g.VPXOR(upper, upper, upper)
	g.elementLoop(4, func(at func(operand.Mem) operand.Mem, leave operand.LabelRef) {
		g.VMOVDQU(at(a), x)
		g.VPOR(at(b), x, both)
		g.VPTEST(high, both)
		g.JNZ(leave)
		g.VPMULUDQ(at(b), x, x)
		g.VPADDQ(x, wrapped, wrapped)
		g.VPSRLQ(operand.U8(32), x, x)
		g.VPADDQ(x, upper, upper)
	})
	out := g.pointer("sums")
	g.VMOVDQU(wrapped, out)
	g.VMOVDQU(upper, word(out, 4))
	g.retVector()
}
