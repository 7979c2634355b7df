//go:build !purego

package lanes

import "github.com/modarith/modarith/internal/plumbing/tuning"

// karatsubaLevels is the most that maxTerms allows for.
const karatsubaLevels = 2

// mulChunks sets z = x*y/R, for the widths that are not unrolled. It takes the scan s further, unless
// that is nil.
func mulChunks(z, x, y, consts, work []uint64, s *sideScan) {
	n := len(z)
	t, zeros, scratch := work[:2*n], work[2*n:3*n], work[3*n:]
	columns(t, x[:n], y[:n], zeros, scratch, karatsubaLevels)
	reduce(z, t, consts, s)
}

// columns sets t to x*y, with up to that many levels of Karatsuba's method. With B for the radix
// of the halves, x*y is L + (M - L - H)*B + H*B², where L and H are the products of the low and of
// the high halves, and M is that of their sums.
//
// IFMA takes only 52 bits, so the sums are settled into digits. Each has one bit more than a half,
// whose share of M is a masked addition. The columns of M then no longer match those of L and H
// term by term, so a column of the result may be negative, though the whole is not.
func columns(t, x, y, zeros, scratch []uint64, levels int) {
	n, least, square := len(x), tuning.LaneMulKaratsubaDigits, &x[0] == &y[0]
	if square {
		least = tuning.LaneSqrKaratsubaDigits
	}
	if levels == 0 || n < Count*least || n%(4*Count) != 0 { // chunks need an even count of digits
		schoolbook(t, x, y, zeros)
		return
	}
	half := n / 2
	middle, xSum, ySum, scratch := scratch[:n], scratch[n:][:half+Count], scratch[n+half+Count:][:half+Count], scratch[2*n+2*Count:]
	addHalves(&xSum[0], &x[0], half/Count)
	if square {
		ySum = xSum
	} else {
		addHalves(&ySum[0], &y[0], half/Count)
	}
	columns(t[:n], x[:half], y[:half], zeros, scratch, levels-1)
	columns(t[n:], x[half:], y[half:], zeros, scratch, levels-1)
	columns(middle, xSum[:half], ySum[:half], zeros, scratch, levels-1)
	joinHalves(&t[0], &middle[0], &xSum[0], &ySum[0], half/Count)
}
