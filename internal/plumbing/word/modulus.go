package word

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// MulMod returns x*y mod m, for m > 0, by the CPU's division.
func MulMod(x, y, m uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	if hi >= m {
		hi %= m
	}
	_, r := bits.Div64(hi, lo, m)
	return r
}

// A Divisor finds remainders by a precomputed reciprocal.
type Divisor struct {
	M          uint64
	normal     uint64 // M << shift, with its top bit set
	reciprocal uint64
	shift      uint8
}

// NewDivisor prepares m > 0.
func NewDivisor(m uint64) Divisor {
	shift := bits.LeadingZeros64(m)
	return Divisor{m, m << shift, nat.Reciprocal(m << shift), uint8(shift)}
}

// Rem returns (hi*2^64 + lo) mod M, for hi < M.
func (d *Divisor) Rem(hi, lo uint64) uint64 {
	s := d.shift & 63
	return remainder(hi<<s|lo>>1>>(63-s), lo<<s, d.normal, d.reciprocal) >> s
}

// Reduce returns x mod M.
func (d *Divisor) Reduce(x uint64) uint64 {
	if x < d.M {
		return x
	}
	return d.Rem(0, x)
}

// Mul returns x*y mod M, for any x and y.
func (d *Divisor) Mul(x, y uint64) uint64 {
	if y >= d.M {
		y = d.Rem(0, y)
	}
	hi, lo := bits.Mul64(x, y<<(d.shift&63))
	return remainder(hi, lo, d.normal, d.reciprocal) >> (d.shift & 63)
}

// MulEach sets z[i] = a[i]*b[i] mod M.
func (d *Divisor) MulEach(z, a, b []uint64) {
	m, normal, reciprocal, shift := d.M, d.normal, d.reciprocal, d.shift&63
	a, b = a[:len(z)], b[:len(z)]
	for i := 0; i < len(z); i++ {
		// The inner loop has no call, so that its variables stay in registers.
		for ; i < len(z) && b[i] < m; i++ {
			hi, lo := bits.Mul64(a[i], b[i]<<shift)
			z[i] = remainder(hi, lo, normal, reciprocal) >> shift
		}
		if i < len(z) {
			z[i] = d.Mul(a[i], b[i])
		}
	}
}

// remainder returns (hi*2^64 + lo) mod d, for hi < d, d >= 2^63 and
// reciprocal = nat.Reciprocal(d). It is Möller and Granlund's division, as in package nat,
// without the quotient so that it is small enough to inline.
func remainder(hi, lo, d, reciprocal uint64) uint64 {
	q, fraction := bits.Mul64(reciprocal, hi)
	fraction, c := bits.Add64(fraction, lo, 0)
	q, _ = bits.Add64(q, hi, c)
	r := lo - q*d
	if r-d <= fraction {
		r -= d
	}
	return min(r, r-d)
}

// PowerOfTwoExp returns a word whose low k bits are x^e mod 2^k, for 1 <= k <= 64. The caller
// must mask off the bits above them.
func PowerOfTwoExp(x uint64, e []uint64, k uint) uint64 {
	e = nat.Trim(e)
	if len(e) == 0 {
		return 1
	}
	if x&1 == 0 && (len(e) > 1 || e[0] >= uint64(k)) {
		return 0
	}
	// Only the low k bits of e count: an odd x has an order that divides 2^k, and for an even x,
	// e is below k by now.
	z := uint64(1)
	for rest := e[0] & (1<<k - 1); rest != 0; rest, x = rest>>1, x*x {
		z *= (x-1)&-(rest&1) + 1
	}
	return z
}
