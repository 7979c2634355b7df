// Package radix28 is constant-time Montgomery multiplication for CPUs whose 64-bit multiplier is slow or
// missing. A product of two digits of 28 bits is one instruction anywhere, and a 64-bit column can sum
// many such products, so the inner loops pass no carries. It is portable Go, and NEON on arm64.
//
// Numbers have n digits, one to a word, where n is a multiple of 4 or an unrolled width. R is 2^(28n) > 4m. As in package ifma,
// a product is z = (x*y + q*m)/R with no final subtraction, which is below 2m if x*y < m*R: so for any
// x < R if y < m, and if both are below 2m. z may be the same slice as an input.
//
// The constants are -1/m mod 2^32, a spare word, the digits of m, and then those again with two to a word.
package radix28

import "github.com/modarith/modarith/internal/plumbing/nat"

const (
	// DigitBits is the width of a digit.
	DigitBits = 28
	digitMask = 1<<DigitBits - 1

	// MaxBits is the widest modulus. It keeps a product, which does not look at any signal, to a few
	// milliseconds, and a call into assembly far below 100 µs.
	MaxBits = 1 << 15

	// chunk is how many digits of one factor, or rows, are multiplied by the other at once.
	chunk = 4
)

// A product of two digits is below 2^56. So is a carry, which is below 2^36, and a column just after settle.
// Call each of those a term: a column can sum maxTerms.
//
// A row of a product or of a reduction adds at most one term to a column. In a square it adds two, as the
// cross products are doubled, but a whole square adds no more than a whole product, which is n. A reduction
// adds one more for the carry. So up to run digits, x*y + q*m has at most 2*run + 1 terms.
//
// Longer numbers go run rows at a time, with a settle before each run. That leaves 2*run + 1 terms too.
const maxTerms, run = 1 << (64 - 2*DigitBits), 124

// This fails to compile if a column could overflow.
const _ uint = maxTerms - (2*run + 1)

// Digits returns n for a modulus of that many bits. Two spare bits make R > 4m.
func Digits(bits int) int {
	for _, n := range unrolledDigits {
		if bits+2 <= n*DigitBits {
			return n
		}
	}
	return inChunks(bits + 2)
}

// inChunks returns the digits, in two or more whole chunks, that hold that many bits.
func inChunks(bits int) int {
	const chunkBits = chunk * DigitBits
	return chunk * max((bits+chunkBits-1)/chunkBits, 2)
}

// ConstsSize returns the words that SetConsts fills.
func ConstsSize(n int) int { return 2 + n + n/2 }

// WorkSize returns the scratch words that a product needs: its columns, and a factor with two digits to a word.
func WorkSize(n int) int { return 2*n + n/2 }

// SetConsts lays out the constants for the limbs m, which are odd.
func SetConsts(consts, m []uint64, n int) {
	consts[0], consts[1] = uint64(uint32(-nat.WordInverse(m[0]))), 0
	digits := Modulus(consts, n)
	nat.Unpack(digits, m, DigitBits)
	for i := range n / 2 {
		consts[2+n+i] = digits[2*i] | digits[2*i+1]<<32
	}
}

// Modulus returns the digits of m within consts.
func Modulus(consts []uint64, n int) []uint64 { return consts[2 : 2+n] }

// Mul sets z = x*y/R, and squares if x and y are the same slice.
func Mul(z, x, y, consts, work []uint64) {
	if mulUnrolled(z, x, y, consts) {
		return
	}
	n := len(z)
	t, packed := work[:2*n], work[2*n:]
	clear(t)
	addProduct(t, x[:n], y[:n], packed)
	reduce(z, t, consts, n)
}

// addProduct adds x*y to the columns t, and squares if they start at one address. If x has more than run
// digits, each column must hold just one term.
func addProduct(t, x, y, packed []uint64) {
	for i := 0; i < len(x); i += run {
		if i > 0 {
			settle(t)
		}
		if rows := min(run, len(x)-i); &x[0] == &y[0] {
			squareRows(t[2*i:], x[i:], packed, rows)
		} else {
			productRows(t[i:], x, y[i:i+rows], packed)
		}
	}
}

// reduce sets z = (t + q*m)/R, and leaves q in the low half of t. A column of t holds at most that many terms,
// or any number of them if z has more than run digits.
func reduce(z, t, consts []uint64, terms int) {
	n := len(z)
	for i := 0; i < n; i += run {
		if n > run || terms+n+1 > maxTerms {
			settle(t[i:])
		}
		reduceRows(t[i:], consts, n, min(run, n-i))
	}
	carryInto(z, t[n:])
}

// settle passes the carries up through t. The last column keeps all that it gets, which is no more than a
// term, as no sum here reaches 4R².
func settle(t []uint64) {
	var carry uint64
	last := len(t) - 1
	for i, column := range t[:last] {
		column += carry
		t[i], carry = column&digitMask, column>>DigitBits
	}
	t[last] += carry
}
