package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A 256-bit number has four limbs, or five digits.
const wideLimbs, wideDigits = 4, 5

// vecWide emits the slice kernels for 256-bit numbers, in blocks of eight. With
// R = 2^260, consts holds the digits of m, those of a factor f < m, and -1/m.
func vecWide(g *gen) {
	g.function("mul256", "func(t, a, b, consts *uint64, blocks int)",
		"sets t to a[i]*b[i]/R mod m, below 2^252 + m, in five vectors of digits a block.")
	t, a, b := g.pointer("t"), g.pointer("a"), g.pointer("b")
	w := g.newWideModulus()
	g.repeat(g.arg("blocks"), func() {
		g.storeSliced(w.product(g.loadWide(a), g.loadWide(b)), t)
		g.advance(t, lanes*wideDigits)
	})
	g.retVector()

	for _, source := range []string{"Digits", "Limbs"} {
		g.function("scale"+source, "func(z, a, consts *uint64, blocks int)",
			fmt.Sprintf("sets z[i] = a[i]*f/R mod m, for a given in %s.", map[string]string{"Digits": "mul256's digits", "Limbs": "limbs"}[source]))
		z, a := g.pointer("z"), g.pointer("a")
		w := g.newWideModulus()
		f := w.broadcastDigits(1)
		g.repeat(g.arg("blocks"), func() {
			var x sliced
			if source == "Limbs" {
				x = g.loadWide(a)
			} else {
				x = g.loadSliced(vectors(a, wideDigits))
				g.advance(a, lanes*wideDigits)
			}
			g.storeWide(w.canonical(w.product(x, f)), z)
		})
		g.retVector()
	}

	g.function("dot256", "func(sums *[80]uint64, a, b *uint64, blocks int)",
		"sets sums to ten columns, eight words each, that add up to the sum of a[i]*b[i].",
		"A column takes up to nine terms a block, so blocks is at most 455.")
	a, b = g.pointer("a"), g.pointer("b")
	sums := g.zeroSliced(2 * wideDigits)
	g.repeat(g.arg("blocks"), func() {
		g.addProduct(sums, g.loadWide(a).ops(), g.loadWide(b).ops())
	})
	g.storeSliced(sums, g.pointer("sums"))
	g.retVector()
}

type wideModulus struct {
	g       *gen
	consts  operand.Mem
	m       sliced
	k, mask reg.VecVirtual
}

func (g *gen) newWideModulus() wideModulus {
	w := wideModulus{g: g, consts: g.pointer("consts"), mask: g.digitMasks()}
	w.m, w.k = w.broadcastDigits(0), g.broadcast(word(w.consts, 2*wideDigits))
	return w
}

// broadcastDigits returns number 0 (m) or 1 (f) of the constants.
func (w wideModulus) broadcastDigits(number int) sliced {
	s := make(sliced, wideDigits)
	for i := range s {
		s[i] = w.g.broadcast(word(w.consts, number*wideDigits+i))
	}
	return s
}

// product returns the settled digits of x*y/R.
func (w wideModulus) product(x, y sliced) sliced {
	t := w.g.zeroSliced(2 * wideDigits)
	w.g.addProduct(t, y.ops(), x.ops())
	return w.g.reduceSliced(t, w.m.ops(), w.k, w.mask)
}

// canonical reduces settled digits from below 2m to below m, and cleans them.
func (w wideModulus) canonical(t sliced) sliced {
	g := w.g
	less := make(sliced, len(t))
	for i, v := range t {
		g.VPANDQ(w.mask, v, v)
		less[i] = g.ZMM()
		g.VPSUBQ(w.m[i], v, less[i])
		if i > 0 {
			borrow := g.ZMM()
			g.VPSRAQ(operand.U8(digitBits), less[i-1], borrow)
			g.VPADDQ(borrow, less[i], less[i])
		}
	}
	fits := g.K()
	g.VPCMPQ(operand.U8(atLeast), g.zeroVector(), less[len(t)-1], fits)
	for i, v := range t {
		g.VPANDQ(w.mask, less[i], fits, v)
	}
	return t
}

// loadWide returns the digits of the eight numbers at p, and moves p past them.
// Their order across the lanes is the one that storeWide undoes.
func (g *gen) loadWide(p operand.Mem) sliced {
	var pairs [2][2]reg.VecVirtual // even and odd limbs, of each four numbers
	for i := range 2 {
		first, second := g.loadVector(vector(p, 2*i)), g.loadVector(vector(p, 2*i+1))
		pairs[0][i], pairs[1][i] = g.ZMM(), g.ZMM()
		g.VPUNPCKLQDQ(second, first, pairs[0][i])
		g.VPUNPCKHQDQ(second, first, pairs[1][i])
	}
	g.advance(p, lanes*wideLimbs)
	limbs := make(sliced, wideLimbs)
	for i := range limbs {
		limbs[i] = g.ZMM()
		g.VSHUFI64X2(operand.U8([]uint8{0x88, 0xdd}[i/2]), pairs[i%2][1], pairs[i%2][0], limbs[i])
	}
	digits := sliced{limbs[0]}
	for i := 1; i < wideDigits; i++ {
		shift := digitBits * i % 64
		digit := g.ZMM()
		g.VPSRLQ(operand.U8(shift), limbs[i-1], digit)
		if i < wideLimbs {
			g.orShiftedLeft(digit, limbs[i], 64-shift)
		}
		digits = append(digits, digit)
	}
	return digits
}

func (g *gen) orShiftedLeft(dst, src reg.VecVirtual, shift int) {
	v := g.ZMM()
	g.VPSLLQ(operand.U8(shift), src, v)
	g.VPORQ(v, dst, dst)
}

// storeWide writes clean digits as eight numbers at p, and moves p past them.
func (g *gen) storeWide(digits sliced, p operand.Mem) {
	limbs := digits[:wideLimbs]
	for i, limb := range limbs {
		used := (64 - digitBits) * i // bits of digit i that the limb below took
		if i > 0 {
			g.VPSRLQ(operand.U8(used), limb, limb)
		}
		g.orShiftedLeft(limb, digits[i+1], digitBits-used)
	}
	for i := range uint64(2) {
		var pair [2]reg.VecVirtual
		for parity := range pair {
			at := 4 * i
			pair[parity] = g.loadVector(g.table(fmt.Sprint("interleave", i), at, at+1, at+8, at+9, at+2, at+3, at+10, at+11))
			g.VPERMI2Q(limbs[parity+2], limbs[parity], pair[parity])
		}
		first, second := g.ZMM(), g.ZMM()
		g.VPUNPCKLQDQ(pair[1], pair[0], first)
		g.VPUNPCKHQDQ(pair[1], pair[0], second)
		g.VMOVDQU64(first, vector(p, 2*int(i)))
		g.VMOVDQU64(second, vector(p, 2*int(i)+1))
	}
	g.advance(p, lanes*wideLimbs)
}
