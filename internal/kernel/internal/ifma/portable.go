package ifma

import "math/bits"

// MulPortable is the twin of Mul for one product. It shares no method with the
// assembly, yet gives the same digits: only one q < R makes x*y + q*m a
// multiple of R.
func MulPortable(z, x, y, consts []uint64, n int) {
	m, k := modulusDigits(consts, n), consts[lanes]
	t := make([]uint64, 2*n+1)
	addRow := func(t, a []uint64, digit uint64) {
		for j, d := range a[:n] {
			hi, lo := bits.Mul64(d, digit)
			t[j] += lo & digitMask
			t[j+1] += hi<<(64-DigitBits) | lo>>DigitBits
		}
	}
	for i := range n {
		addRow(t[i:], x, y[i])
		addRow(t[i:], m, t[i]*k&digitMask)
		for j := i; j <= i+n; j++ {
			t[j+1] += t[j] >> DigitBits
			t[j] &= digitMask
		}
	}
	clear(z[:Size(n)])
	copy(z, t[n:2*n])
	clear(t)
}
