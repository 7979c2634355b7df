package word

import "math"

// FloatInverse returns 1/m as a float. It is never inlined, so that no function on a
// constant-time path holds a division instruction.
//
//go:noinline
func FloatInverse(m uint64) float64 { return 1 / float64(m) }

// FloatMul returns x*y mod m, for x, y < m and inverse = FloatInverse(m), with no
// integer product wider than a word.
//
// Each conversion and operation adds a relative error of at most u = 2^-53; a
// fused multiply-add only leaves one out. All terms are positive, so an
// estimate of the quotient Q that passes through k roundings is off by little
// more than k*u*Q. floatStep needs that to be under 1/4:
//
//   - Up to 2^49 the conversions are exact, so k = 3, and Q < 2^49 gives 3/16.
//   - Above, y is taken 32 bits at a time. Then k <= 6 (x or high, m, the
//     inverse, a product, the sum, the last product) and Q < 2^33 give 2^-17.
func FloatMul(x, y, m uint64, inverse float64) uint64 {
	if m <= 1<<49 {
		return floatStep(x*y, float64(int64(x))*float64(int64(y))*inverse, m)
	}
	fx, yHi, yLo := float64(x), y>>32, y&math.MaxUint32
	high := floatStep(x*yHi, fx*float64(int64(yHi))*inverse, m)
	return floatStep(high<<32+x*yLo, (float64(high)*(1<<32)+fx*float64(int64(yLo)))*inverse, m)
}

// floatStep returns N mod m for a number N that may not fit a word, given n = N mod 2^64 and an
// estimate of N/m to within 1/4.
func floatStep(n uint64, estimate float64, m uint64) uint64 {
	q := int64(estimate + 0.5)
	r := n - uint64(q)*m
	// The true N - q*m lies in (-m, m), which can be one bit more than r holds.
	// If the estimate is within 1/4 of q, it is within m/2 of 0 and the top bit
	// is its sign. If not, the estimate is on the same side of q as N/m. All
	// this holds as well if off is fused with the product that made estimate.
	negative := r >> 63
	if m>>63 != 0 {
		if off := estimate - float64(q); math.Abs(off) >= 0.25 {
			negative = math.Float64bits(off) >> 63
		}
	}
	return r + m&-negative
}

// ShiftAddMul returns x*y mod m by doubling and adding, for x < m. AddMod never
// forms a sum above m, so m may have its top bit set.
func ShiftAddMul(x, y, m uint64) uint64 {
	var z uint64
	for ; y != 0; y >>= 1 {
		z, x = AddMod(z, x&-(y&1), m), AddMod(x, x, m)
	}
	return z
}
