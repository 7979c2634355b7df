package lanes

// This file is products modulo m², whose method package kernel describes. A residue is two numbers
// of n digits, its halves, and the constants are those of m. Both members have R >= 16m here.
//
// The first half stays below 2m, as in any product. With IFMA the second does too, for m > 2:
//
//	(x0*y1 + x1*y0 + q + r*m)/R < 8m²/R + 1 + m <= m/2 + 1 + m.

// MaxRootBits is the widest m for IFMA.
const MaxRootBits = MaxBits / 2

// A column of the second half sums two products of 4(n+2)+2 terms each (see maxTerms), a digit of q,
// 2n terms of r*m, and two for carries: 10n+23 terms. This fails to compile if they could overflow.
const _ uint = maxTerms - (10*((MaxRootBits+4)/DigitBits+4) + 23)

// RootDigits returns n with IFMA, for an m of that many bits. It is never an unrolled width, as
// those kernels do not keep their quotient.
func RootDigits(bits int) int { return max(Digits(bits+2), minChunk+maxChunk) }

// SquaredWorkSize returns the words in the work area of MulSquared: the columns of the second
// half, and then the work area of a plain product.
func SquaredWorkSize(n int) int { return 2*Count*n + WorkSize(n) }

// NarrowSquaredWorkSize returns the words in the work area of NarrowMulSquared.
func NarrowSquaredWorkSize(n int) int { return 8 * Count * n }

// NarrowMulSquared sets z = x*y/R modulo m² with AVX2, and squares if x and y are the same slice.
//
// The columns of narrow digits have no room for two products, so x1*y0 is reduced on its own. That
// lets the second half reach 3m, for m >= 8: each of its two parts is below 6m²/R + 1 + m, and a
// square's only part is below 12m²/R + 1 + m.
func NarrowMulSquared(z, x, y, consts, work []uint64) {
	half := len(z) / 2
	width := NarrowDigitBits(half / Count)
	t, zeros, u := work[:2*half], work[2*half:3*half], work[3*half:5*half]
	first, extra, unused := work[5*half:6*half], work[6*half:7*half], work[7*half:8*half]
	narrowProduct(first, x, y, zeros, consts, t) // leaves its quotient in t
	if &x[0] == &y[0] {
		SumAndDifference(extra, unused, x[half:], x[half:], consts, width)
		narrowProduct(z[half:], x, extra, t, consts, u)
	} else {
		narrowProduct(extra, x[half:], y, zeros, consts, u)
		narrowProduct(z[half:], x, y[half:], t, consts, u)
		SumAndDifference(z[half:], unused, z[half:], extra, consts, width)
	}
	copy(z, first)
}
