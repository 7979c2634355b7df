package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A window is a running sum of up to eight words in registers, least
// significant first. Every ADX kernel is a series of steps on one.
type window []reg.Register

// step adds DX*factor and addend (which may be nil) to w, shifts w down by a
// word in place, and returns the word that fell out.
//
// With B = 2^64 and n = len(w) = len(factor), the sum is at most
// (B^n-1) + (B-1)(B^n-1) + (B-1) = B^(n+1)-1, so no carry is left over.
// Low halves of products ride on CF, and the old window on OF.
func (g *gen) step(w window, factor []operand.Op, addend operand.Op) reg.Register {
	out := g.load(w[0])
	zero := g.zero()
	if addend != nil {
		g.ADOXQ(addend, out)
	}
	below := out
	for j, f := range factor {
		lo := g.GP64()
		g.MULXQ(f, lo, w[j])
		g.ADCXQ(lo, below)
		if j+1 < len(w) {
			g.ADOXQ(w[j+1], w[j])
		}
		below = w[j]
	}
	if len(w) > 6 { // no register to spare for the zero until now
		late := g.GP64()
		g.MOVL(operand.U32(0), late.As32())
		zero = late
	}
	if addend != nil || len(w) > 1 {
		g.ADOXQ(zero, below)
	}
	g.ADCXQ(zero, below)
	return out
}

// firstStep is step on a window that holds 0.
func (g *gen) firstStep(factor []operand.Op) (reg.Register, window) {
	out := g.GP64()
	w := window{g.GP64()}
	g.MULXQ(factor[0], out, w[0])
	add := g.ADDQ
	for _, f := range factor[1:] {
		lo, hi := g.GP64(), g.GP64()
		g.MULXQ(f, lo, hi)
		add(lo, w[len(w)-1])
		add = g.ADCQ
		w = append(w, hi)
	}
	if len(w) > 1 {
		g.ADCQ(operand.U8(0), w[len(w)-1])
	}
	return out, w
}

// loadWindow copies words into new registers.
func (g *gen) loadWindow(src []operand.Op) window {
	w := make(window, len(src))
	for i, s := range src {
		w[i] = g.load(s)
	}
	return w
}

func (g *gen) storeWindow(w window, p operand.Mem) {
	for i, r := range w {
		g.MOVQ(r, word(p, i))
	}
}

func (w window) ops() []operand.Op {
	ops := make([]operand.Op, len(w))
	for i, r := range w {
		ops[i] = r
	}
	return ops
}

// The constants of a modulus m start with -1/m mod 2^128, and m follows.
const adxModulusOffset = 2

// montgomerySteps sets w = (w + q*m[:n]) / B^n, where n = len(w) and q makes
// the division exact. keep, if not nil, sees each word of q in DX.
//
// The words of q are found in pairs, from a two-word inverse: two more
// products a pair, but the second word need not wait for the first one's step.
func (g *gen) montgomerySteps(w window, consts operand.Mem, keep func(i int)) {
	m := words(word(consts, adxModulusOffset), len(w))
	use := func(i int) {
		if keep != nil {
			keep(i)
		}
		g.step(w, m, nil)
	}
	i := 0
	for ; i+1 < len(w); i += 2 {
		next := g.GP64()
		g.MOVQ(w[0], reg.RDX)
		g.MULXQ(word(consts, 0), reg.RDX, next)
		for j := range 2 {
			cross := g.load(w[j])
			g.IMULQ(word(consts, 1-j), cross)
			g.ADDQ(cross, next)
		}
		use(i)
		g.MOVQ(next, reg.RDX)
		use(i + 1)
	}
	if i < len(w) {
		g.MOVQ(w[0], reg.RDX)
		g.IMULQ(word(consts, 0), reg.RDX)
		use(i)
	}
}
