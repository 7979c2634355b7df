package ifma

// This file is the sizes for products modulo m², whose method package kernel describes. A residue
// is two numbers of n digits, its halves, and the constants are those of m.
//
// Here R >= 16m, and both halves stay below 2m. For the first that is as in any product. The
// second is (x0*y1 + x1*y0 + q + r*m)/R < 8m²/R + 1 + m <= m/2 + 1 + m, which is below 2m for m > 2.

// MaxRootBits is the widest m. It keeps a call into assembly as short as MaxBits does.
const MaxRootBits = 32768

// A column of the second half sums two products, a digit of q, r*m, and the term that rounds up:
// 3(2n-1) + 2 terms. This fails to compile if they could overflow; n exceeds the quotient by
// at most 9.
const _ uint = maxTerms - 6*((MaxRootBits+4)/DigitBits+9)

// RootDigits returns n for an m of that many bits. Four spare bits make R >= 16m.
func RootDigits(bits int) int {
	n, whole := (bits+4+DigitBits-1)/DigitBits, Digits(bits+2)
	for _, width := range unrolledRootDigits {
		if n <= width && width <= max(whole, maxUnrolled) { // a looped kernel that is shorter is as fast
			return width
		}
	}
	return whole
}

// SquaredWorkSize returns the scratch words that a product modulo m² needs.
func SquaredWorkSize(n int) int {
	if !looped(n) {
		return 0
	}
	return 6 * n // the 2n columns of each half, the n low digits of one, and its quotient
}
