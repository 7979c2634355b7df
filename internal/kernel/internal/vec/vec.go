// Package vec multiplies slices of numbers on the vector units, and runs [Walks]. Each function on slices
// does a prefix of the slices, perhaps empty, and returns its length; the
// caller's portable loop, their twin, does the rest. None is constant time.
//
// Slices have equal lengths, and z is the same slice as an input or apart from it.
package vec

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// digitBits is the width of the factors that IFMA multiplies.
const digitBits = 52

// Word is a modulus of one word, prepared for the vector units that the CPU has.
type Word struct {
	width                int // lanes of the product kernel, or 0 for none
	m, shift, reciprocal uint64
	ifma, avx2           bool
}

// NewWord prepares m.
func NewWord(m uint64, hasIFMA, hasAVX2 bool) Word {
	w, k := Word{m: m, ifma: hasIFMA, avx2: hasAVX2}, uint64(bits.Len64(m))
	switch {
	case hasIFMA && k > 1 && k <= 50:
		w.width, w.shift = 8, k-2
		hi, lo := bits.Mul64(1<<k, 1<<50)
		w.reciprocal, _ = bits.Div64(hi, lo, m)
	case hasAVX2 && k <= 32:
		w.width, w.shift = 4, 32-k
		w.reciprocal = ^uint64(0)/(m<<w.shift) - 1<<32
	}
	return w
}

// Serves reports whether the CPU has a kernel for products modulo m. If not, Mul and Scale return 0.
func (w *Word) Serves() bool { return w.width > 0 }

// Wide is an odd modulus of up to 256 bits, prepared for IFMA. R is 2^260.
type Wide struct {
	consts [11]uint64 // the digits of m and of R² mod m, and -1/m
}

// WideBits is the logarithm of a Wide's R.
const WideBits = 260

// NewWide prepares m, given R² mod m.
func NewWide(m, rr []uint64) Wide {
	var w Wide
	nat.Unpack(w.consts[:5], m, digitBits)
	nat.Unpack(w.consts[5:10], rr, digitBits)
	w.consts[10] = -nat.WordInverse(m[0])
	return w
}
