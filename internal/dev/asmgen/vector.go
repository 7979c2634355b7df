package main

import (
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Numbers on the vector units are in radix 2^52, eight digits a register.
const (
	lanes     = 8
	digitBits = 52
	digitMask = 1<<digitBits - 1
)

// Predicates of VPCMPQ and VPCMPUQ.
const equal, atLeast, above = 0, 5, 6

// vector returns vector i of the array at p.
func vector(p operand.Mem, i int) operand.Mem { return word(p, lanes*i) }

func (g *gen) zeroVector() reg.VecVirtual {
	v := g.ZMM()
	// avo's own VPXORQ takes v for an input, live from the start of the function.
	g.Instruction(&ir.Instruction{
		Opcode: "VPXORQ", Operands: []operand.Op{v, v, v}, Outputs: []operand.Op{v}, ISA: []string{"AVX512F"},
	})
	return v
}

func (g *gen) loadVector(src operand.Op) reg.VecVirtual {
	v := g.ZMM()
	g.VMOVDQU64(src, v)
	return v
}

func (g *gen) broadcast(src operand.Op) reg.VecVirtual {
	v := g.ZMM()
	g.VPBROADCASTQ(src, v)
	return v
}

// digitMasks returns 2^52-1 in every lane.
func (g *gen) digitMasks() reg.VecVirtual {
	return g.broadcast(g.table("digitMask", digitMask))
}

// laneMask returns a mask register that selects the given lanes.
func (g *gen) laneMask(bits uint8) reg.Register {
	r, k := g.GP32(), g.K()
	g.MOVL(operand.U32(bits), r)
	g.KMOVB(r, k)
	return k
}

// align returns lanes shift to shift+7 of the sixteen in low and high.
func (g *gen) align(low, high reg.VecVirtual, shift int) reg.VecVirtual {
	v := g.ZMM()
	g.VALIGNQ(operand.U8(shift), low, high, v)
	return v
}

// sum adds the vectors as a tree, overwriting them.
func (g *gen) sum(vs []reg.VecVirtual) reg.VecVirtual {
	if len(vs) == 1 {
		return vs[0]
	}
	a, b := g.sum(vs[:len(vs)/2]), g.sum(vs[len(vs)/2:])
	g.VPADDQ(b, a, a)
	return a
}

// multiplyAdd adds the low (half 0) or high (half 1) 52 bits of a*b to acc,
// in the lanes that mask selects, or in all if it is nil.
func (g *gen) multiplyAdd(half int, a operand.Op, b, acc reg.VecVirtual, mask reg.Register) {
	ops := []operand.Op{a, b, acc}
	if mask != nil {
		ops = []operand.Op{a, b, mask, acc}
	}
	if half == 0 {
		g.VPMADD52LUQ(ops...)
	} else {
		g.VPMADD52HUQ(ops...)
	}
}

// alignedFrame reserves that many vectors of stack, on a 64-byte boundary.
func (g *gen) alignedFrame(vectors int) operand.Mem {
	p := g.GP64()
	g.LEAQ(g.AllocLocal(64*vectors+64).Offset(63), p)
	g.ANDQ(operand.I8(-64), p)
	return operand.Mem{Base: p}
}

// retVector returns from a kernel that used the wide registers.
func (g *gen) retVector() {
	g.VZEROUPPER()
	g.RET()
}

// addColumns emits a routine that both families on IFMA have.
func (g *gen) addColumns() {
	g.function("addColumns", "func(t, x *uint64, size int)",
		"adds size vectors of x to t, lane by lane and with no carries. x may be t.")
	t, x := g.pointer("t"), g.pointer("x")
	g.repeat(g.arg("size"), func() {
		v := g.loadVector(t)
		g.VPADDQ(x, v, v)
		g.VMOVDQU64(v, t)
		g.advance(t, lanes)
		g.advance(x, lanes)
	})
	g.retVector()
}
