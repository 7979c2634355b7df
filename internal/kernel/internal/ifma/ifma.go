// Package ifma is constant-time Montgomery multiplication with AVX-512 IFMA.
// The caller checks that the CPU has it.
//
// Numbers are in radix 2^52, one digit a word, padded with zeros to whole
// vectors. With n digits, R is 2^(52n) > 4m. Products are "almost Montgomery":
// from x*y < m*R, as when both are below 2m, comes a result below 2m, which may
// be m or more. z may be the same slice as an input.
package ifma

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

const (
	// DigitBits is the width of a digit.
	DigitBits = 52
	digitMask = 1<<DigitBits - 1
	lanes     = 8

	// MaxBits is the widest modulus. At 1600 digits a call into assembly, which
	// cannot be preempted, takes about 100 µs. Lanes would overflow from 2048.
	MaxBits = (1600-1)*DigitBits - 2
)

// Digits returns n for a modulus of that many bits.
func Digits(bits int) int {
	n := (bits + 2 + DigitBits - 1) / DigitBits
	for _, width := range unrolledDigits {
		if n <= width {
			return width
		}
	}
	return Size(n + 1) // the looped kernel needs the top digit to be 0
}

// Size returns the words in a number of n digits.
func Size(n int) int { return (n + lanes - 1) &^ (lanes - 1) }

// ConstsSize returns the words that SetConsts fills.
func ConstsSize(n int) int { return 2*Size(n) + 3*lanes }

// WorkSize returns the scratch words that a product needs.
func WorkSize(n int) int {
	if n <= maxUnrolled {
		return 0
	}
	return 4 * n
}

// SetConsts lays out -1/m mod R and m, with a vector of zeros around each.
// The looped kernel gets m one digit up.
func SetConsts(consts, m []uint64, n int, a *arena.Arena) {
	mark := a.Mark()
	inverse := a.TakeDirty(nat.Limbs(DigitBits * n))
	nat.NegInverse(inverse, m)
	clear(consts)
	ToDigits(consts[lanes:][:n], inverse)
	ToDigits(modulusDigits(consts, n), m)
	a.Release(mark)
}

// modulusDigits returns the n digits of m within consts.
func modulusDigits(consts []uint64, n int) []uint64 {
	at := Size(n) + 2*lanes
	if n > maxUnrolled {
		at++
	}
	return consts[at : at+n]
}

// ToDigits fills z with the low digits of the limbs x.
func ToDigits(z, x []uint64) { nat.Unpack(z, x, DigitBits) }

// Add sets z = x + y modulo 2m.
func Add(z, x, y, consts []uint64, n int) {
	m := modulusDigits(consts, n)
	var carry int64
	for i := range m {
		carry += int64(x[i] + y[i] - 2*m[i])
		z[i], carry = uint64(carry)&digitMask, carry>>DigitBits
	}
	addMasked(z, m, 1, uint64(carry))
}

// Sub sets z = x - y modulo 2m.
func Sub(z, x, y, consts []uint64, n int) {
	m := modulusDigits(consts, n)
	addMasked(z, m, 1, subtract(z[:n], x, y))
}

// Canonical reduces z from below 2m to below m.
func Canonical(z, consts []uint64, n int) {
	m := modulusDigits(consts, n)
	addMasked(z, m, 0, subtract(z[:n], z, m))
}

// subtract sets z = x - y modulo R, and returns all ones if x < y.
func subtract(z, x, y []uint64) (mask uint64) {
	var carry int64
	for i := range z {
		carry += int64(x[i] - y[i])
		z[i], carry = uint64(carry)&digitMask, carry>>DigitBits
	}
	return uint64(carry)
}

// addMasked adds m << shift to z, modulo R, if mask is all ones.
func addMasked(z, m []uint64, shift uint, mask uint64) {
	var carry uint64
	for i := range m {
		carry += z[i] + m[i]&mask<<shift
		z[i], carry = carry&digitMask, carry>>DigitBits
	}
}
