package nat

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/cancel"
)

// The products of this file are constant time. Their z must not overlap an input. Their time is
// quadratic in the length, so those that are used on long moduli take a stop signal.

// AddMul adds x*y to z, for len(x) >= len(z), and returns the carry.
func AddMul(z, x []uint64, y uint64) (carry uint64) {
	x = x[:len(z)]
	i := 0
	for ; i+4 <= len(z); i += 4 {
		z4, x4 := z[i:i+4:i+4], x[i:i+4:i+4]
		h0, l0 := bits.Mul64(x4[0], y)
		h1, l1 := bits.Mul64(x4[1], y)
		h2, l2 := bits.Mul64(x4[2], y)
		h3, l3 := bits.Mul64(x4[3], y)
		// The first chain of carries adds z to the low halves. Only the second, which adds the
		// high halves, needs the carry of the round before, so rounds can overlap.
		l0, c := bits.Add64(l0, z4[0], 0)
		l1, c = bits.Add64(l1, z4[1], c)
		l2, c = bits.Add64(l2, z4[2], c)
		l3, c = bits.Add64(l3, z4[3], c)
		h3, _ = bits.Add64(h3, 0, c)
		z4[0], c = bits.Add64(l0, carry, 0)
		z4[1], c = bits.Add64(l1, h0, c)
		z4[2], c = bits.Add64(l2, h1, c)
		z4[3], c = bits.Add64(l3, h2, c)
		carry, _ = bits.Add64(h3, 0, c)
	}
	for ; i < len(z); i++ {
		carry, z[i] = MulAdd(x[i], y, z[i], carry)
	}
	return carry
}

// MulAdd returns x*y + a + b, which cannot overflow two words.
func MulAdd(x, y, a, b uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, c := bits.Add64(lo, a, 0)
	hi, _ = bits.Add64(hi, 0, c)
	lo, c = bits.Add64(lo, b, 0)
	hi, _ = bits.Add64(hi, 0, c)
	return hi, lo
}

// Mul sets z = x*y modulo 2^(64*len(z)).
func Mul(z, x, y []uint64) { MulUntil(z, x, y, nil) }

// MulUntil sets z = x*y modulo 2^(64*len(z)), but gives up once stopped.
func MulUntil(z, x, y []uint64, stop cancel.Signal) {
	clear(z)
	for i, limb := range y[:min(len(y), len(z))] {
		if stop.StoppedAt(i) {
			return
		}
		if end := i + len(x); end < len(z) {
			z[end] = AddMul(z[i:end], x, limb)
		} else {
			AddMul(z[i:], x, limb)
		}
	}
}

// Sqr sets z = x*x modulo 2^(64*len(z)), for len(z) <= 2*len(x).
func Sqr(z, x []uint64, stop cancel.Signal) {
	clear(z)
	for i := 0; i+1 < len(x) && 2*i+1 < len(z) && !stop.StoppedAt(i); i++ {
		if end := i + len(x); end < len(z) {
			z[end] = AddMul(z[2*i+1:end], x[i+1:], x[i])
		} else {
			AddMul(z[2*i+1:], x[i+1:], x[i])
		}
	}
	var carry, top uint64
	for i := 0; 2*i < len(z); i++ {
		hi, lo := bits.Mul64(x[i], x[i])
		if 2*i+1 == len(z) {
			z[2*i] = z[2*i]<<1 + top + lo + carry
			break
		}
		z0, z1 := z[2*i], z[2*i+1]
		z[2*i], carry = bits.Add64(z0<<1|top, lo, carry)
		z[2*i+1], carry = bits.Add64(z1<<1|z0>>63, hi, carry)
		top = z1 >> 63
	}
}

// WordInverse returns 1/m mod 2^64, for odd m.
func WordInverse(m uint64) uint64 {
	// 3m xor 2 is the inverse modulo 2^5, and each round doubles the bits that are right.
	// Squaring the error separately from the inverse, as Dumas does, halves the latency of
	// Newton's form.
	inv := 3*m ^ 2
	err := 1 - m*inv
	for range 3 {
		inv *= 1 + err
		err *= err
	}
	return inv * (1 + err)
}

// NegInverse sets z = -1/m modulo 2^(64*len(z)), for odd m of any length.
func NegInverse(z, m []uint64, stop cancel.Signal) {
	// Below limb i, z holds the limbs of the result so far, q. From limb i up it holds those of
	// 1 + q*m, whose lower limbs are 0. Each round picks the limb that clears one more.
	inv := -WordInverse(m[0])
	clear(z)
	z[0] = 1
	for i := 0; i < len(z) && !stop.StoppedAt(i); i++ {
		q := z[i] * inv
		if end := i + len(m); end < len(z) {
			z[end] = AddMul(z[i:end], m, q)
		} else {
			AddMul(z[i:], m, q)
		}
		z[i] = q
	}
}

// NegInverse128 returns the two limbs of -1/m mod 2^128, for odd m of any length.
func NegInverse128(m []uint64) (lo, hi uint64) {
	// With k = -1/m[0], m*k is -1 + 2^64*e, and k*(1 + 2^64*e) cancels that.
	k := -WordInverse(m[0])
	e, _ := bits.Mul64(m[0], k)
	return k, (e + 1 + Window(m, 64)*k) * k
}

// Product sets z = x*y, in all len(x)+len(y) limbs. It may use assembly, which Mul may not,
// because the portable kernels are built on Mul.
func Product(z, x, y []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	clear(z[:len(x)])
	for i, limb := range y {
		z[i+len(x)] = addMulRow(z[i:i+len(x)], x, limb)
	}
}
