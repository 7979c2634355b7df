// Package word is arithmetic modulo one 64-bit word.
package word

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Montgomery multiplies modulo an odd M, with R = 2^64.
type Montgomery struct {
	M   uint64
	Inv uint64 // 1/M mod R
}

// NewMontgomery prepares the odd modulus m, in constant time.
func NewMontgomery(m uint64) Montgomery { return Montgomery{m, nat.WordInverse(m)} }

// Mul returns x*y/R mod M, for x*y < M*R. It is constant time.
func (m Montgomery) Mul(x, y uint64) uint64 { return m.Reduce(bits.Mul64(x, y)) }

// MulChained returns x*y/R mod M, as Mul does. It suits a chain of products in which y is known
// before x, as it multiplies y by Inv without waiting for x. It is not constant time.
func (m Montgomery) MulChained(x, y uint64) uint64 {
	qm, _ := bits.Mul64(x*(y*m.Inv), m.M)
	hi, _ := bits.Mul64(x, y)
	return SubMod(hi, qm, m.M)
}

// Reduce returns (hi*R + lo)/R mod M, for hi < M. It is constant time.
func (m Montgomery) Reduce(hi, lo uint64) uint64 {
	// With q = lo*Inv mod R, the low word of q*M is lo, so subtracting q*M leaves only the high
	// words. The usual form adds a multiple of M instead, which can overflow.
	qm, _ := bits.Mul64(lo*m.Inv, m.M)
	z, borrow := bits.Sub64(hi, qm, 0)
	return z + m.M&-borrow
}

// powerBits returns acc * x^e and x^(2^n) modulo M, using only the low n bits of e. acc keeps
// its form, plain or Montgomery; x is in Montgomery form.
//
// Going right to left leaves only the squarings on the critical path, and they
// work on a signed x in (-M, M): a square's low word needs no correction, and
// its high word can wait for the absolute value.
func (m Montgomery) powerBits(acc, x, e uint64, n int) (newAcc, newX uint64) {
	signed, abs := x, x
	for ; n > 0; n, e = n-1, e>>1 {
		qm, _ := bits.Mul64(signed*signed*m.Inv, m.M)
		hi, _ := bits.Mul64(abs, abs)

		product := m.MulChained(acc, x)
		if e&1 != 0 {
			acc = product
		}

		signed = hi - qm
		abs, x = signed, SubMod(hi, qm, m.M)
		if hi < qm {
			abs = qm - hi
		}
	}
	return acc, x
}

// Power returns acc * x^e mod M, for acc < M and x in Montgomery form. The result is in the form
// of acc, plain or Montgomery.
func (m Montgomery) Power(acc, x uint64, e []uint64) uint64 {
	for i, limb := range e {
		n := 64
		if i == len(e)-1 {
			n = bits.Len64(limb)
		}
		acc, x = m.powerBits(acc, x, limb, n)
	}
	return acc
}

// PowerPair returns x0^e0 mod m0 and x1^e1 mod m1, for bases in Montgomery form. One
// chain of squarings leaves the multiplier idle half of the time, so two take little
// longer: see the 64-bit row of the benchmark's table "batch", without IFMA.
func PowerPair(m0, m1 Montgomery, x0, x1, e0, e1 uint64) (z0, z1 uint64) {
	z0, z1 = min(1, m0.M-1), min(1, m1.M-1)
	for ; e0|e1 != 0; e0, e1 = e0>>1, e1>>1 {
		product0, product1 := m0.MulChained(z0, x0), m1.MulChained(z1, x1)
		x0, x1 = m0.MulChained(x0, x0), m1.MulChained(x1, x1)
		z0 ^= (z0 ^ product0) & -(e0 & 1)
		z1 ^= (z1 ^ product1) & -(e1 & 1)
	}
	return z0, z1
}

// PowerConstTime returns x^e mod M and x^e mod 2^64 in constant time, given rr = R² mod M. x and
// the results are plain numbers, not in Montgomery form.
func (m Montgomery) PowerConstTime(x, e, rr uint64) (odd, even uint64) {
	square := m.Mul(x, rr)
	odd, even = m.Reduce(0, m.Reduce(0, rr)), 1
	for range 64 {
		use := -(e & 1)
		odd ^= (odd ^ m.Mul(odd, square)) & use
		even *= (x-1)&use + 1
		square, x, e = m.Mul(square, square), x*x, e>>1
	}
	return odd, even
}

// SubMod returns x - y mod m, for x < m and y <= m. The compiler makes the
// branch a conditional move, but does not promise to: it is not constant time.
func SubMod(x, y, m uint64) uint64 {
	z, wrapped := x-y, x+m-y
	if x < y {
		z = wrapped
	}
	return z
}

// AddMod returns x + y mod m, for x, y < m. It is not constant time.
func AddMod(x, y, m uint64) uint64 { return SubMod(x, m-y, m) }
