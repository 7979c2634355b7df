// Package lanes runs eight independent Montgomery products at once, one to each lane of the
// vector registers. The family has two members: one for AVX-512 IFMA, which this file
// describes, and one for AVX2, in narrow.go. The caller checks that the CPU has them.
//
// Eight numbers of n digits are n vectors: word 8i+j is digit i of lane j. The
// bits of a word above its digit may hold anything. With R = 2^(52n) > 4m, products
// are "almost Montgomery": z = (x*y + q*m)/R for some q < R, with no final subtraction.
// So z < x*y/R + m. That is below 2m if x*y < m*R, as when x and y are both below 2m.
// Larger factors still give the right residue, as long as that bound is at most R.
//
// The constants are a vector of each -1/m mod 2^52, and then the moduli. The work area
// is 2n columns, then n vectors that hold zeros and are never written, and then any scratch
// for Karatsuba's method.
package lanes

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/internal/plumbing/word"
)

const (
	// Count is the number of lanes.
	Count = 8
	// MaxBits is the widest modulus, of 316 digits. See maxTerms.
	MaxBits = 16384
	// DigitBits is the width of a digit.
	DigitBits = 52

	digitMask = 1<<DigitBits - 1
)

// maxTerms is how many numbers below 2^52, or terms, a signed 64-bit lane can sum.
//
// No carry leaves a column until it is complete. Column c of a schoolbook product of n digits
// sums the low halves of x[i]*y[j] for i+j = c, and the high halves for i+j = c-1: under 2n
// terms. A first level of Karatsuba's method adds two columns of half the length and up to two
// digits, and subtracts two columns, which stays within 2n+2 terms either way. A second combines
// four such signed columns of half the length and two digits: 4(n+2)+2 terms. q*m adds 2n more.
// The carry from the column below counts as one, and so does the 2^52-1 that rounds up the carry
// out of a cleared column. That makes 6n+12 terms, which fit up to n = 339.
const maxTerms = 1 << (63 - DigitBits)

// This fails to compile if a column could overflow. Digits(MaxBits) exceeds the quotient
// by at most 4, for rounding up.
const _ uint = maxTerms - (6*((MaxBits+2)/DigitBits+4) + 12)

// Digits returns n for a modulus of that many bits. Two spare bits make R > 4m.
func Digits(bits int) int {
	n := (bits + 2 + DigitBits - 1) / DigitBits
	for _, width := range unrolledDigits {
		if n <= width {
			return width
		}
	}
	if n > tuning.LanePaddedDigits {
		return (n + 3) &^ 3 // so that it can be halved
	}
	return max(n+n&1, minChunk+maxChunk) // chunkWidth can cut up any even number from there
}

// WorkSize returns the words in the work area for numbers of n digits.
func WorkSize(n int) int {
	if n < tuning.LaneMulKaratsubaDigits {
		return NarrowWorkSize(n)
	}
	return NarrowWorkSize(n) + Count*(3*n+4) // a level on n digits takes 2n+2 vectors
}

// scannedEntries is how many entries of a table the reduction of one chunk can read on the side.
const scannedEntries = 4

// HidesScan reports whether width squarings of n digits have the chunks to read 2^width entries.
// A squaring has at least n/maxChunk of them, rounded up.
func HidesScan(n, width int) bool {
	return n >= minChunk+maxChunk && 1<<width >= scannedEntries && scannedEntries*width*((n+maxChunk-1)/maxChunk) >= 1<<width
}

// ExpWords sets z[i] = x[i]^e[i] modulo the odd m[i].M.
func ExpWords(z, x, e *[Count]uint64, m *[Count]word.Montgomery) {
	// The vectors are -1/m, then two each of m, x*R and the result, then e. R is 2^104.
	// The result starts as a plain 1, and a product by a power of x times R keeps it plain.
	var state [8 * Count]uint64
	var anyE uint64
	for lane, mod := range m {
		const spare = 2*DigitBits - 64
		entered := bits.Rem64(bits.Rem64(x[lane]>>(64-spare), x[lane]<<spare, mod.M), 0, mod.M)
		for i, v := range [...]uint64{-mod.Inv, mod.M, mod.M >> DigitBits, entered, entered >> DigitBits, 1, 0, e[lane]} {
			state[Count*i+lane] = v
		}
		anyE |= e[lane]
	}
	raise64(&state, bits.Len64(anyE|1))
	for lane, mod := range m {
		// The result is below 2m, so it may have a 65th bit.
		high := state[6*Count+lane] & digitMask
		z[lane] = state[5*Count+lane]&digitMask | high<<DigitBits
		if high>>(64-DigitBits) != 0 || z[lane] >= mod.M {
			z[lane] -= mod.M
		}
	}
}
