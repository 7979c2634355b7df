package ifma

import "math/bits"

// MulPortable is the twin of Mul for one product. It shares no method with the
// assembly, yet gives the same digits: only one q < R makes x*y + q*m a
// multiple of R.
func MulPortable(z, x, y, consts []uint64, n int) {
	t := make([]uint64, 2*n+1)
	addProduct(t, x[:n], y[:n])
	reducePortable(z, t, consts, n)
	clear(t)
}

// MulSquaredPortable is the twin of MulSquared.
func MulSquaredPortable(z, x, y, consts []uint64, n int) {
	t, u, half := make([]uint64, 2*n+1), make([]uint64, 2*n+1), Size(n)
	addProduct(t, x[:n], y[:n])
	addProduct(u, x[:n], y[half:][:n])
	addProduct(u, x[half:][:n], y[:n])
	reducePortable(z, t, consts, n)
	for i, digit := range t[:n] {
		u[i] += digit
	}
	reducePortable(z[half:], u, consts, n)
	clear(t)
	clear(u)
}

// addProduct adds x*y to the columns t.
func addProduct(t, x, y []uint64) {
	for i, digit := range y {
		for j, other := range x {
			hi, lo := bits.Mul64(digit, other)
			t[i+j] += lo & digitMask
			t[i+j+1] += hi<<(64-DigitBits) | lo>>DigitBits
		}
	}
}

// reducePortable sets z = (t + q*m)/R for the columns t, a digit at a time, and leaves q in t[:n].
func reducePortable(z, t, consts []uint64, n int) {
	passCarries := func(t []uint64) {
		for j := range len(t) - 1 {
			t[j+1] += t[j] >> DigitBits
			t[j] &= digitMask
		}
	}
	for i := range n {
		passCarries(t[i:])
		q := t[i] * consts[lanes] & digitMask
		addProduct(t[i:], modulusDigits(consts, n), []uint64{q})
		t[i+1] += t[i] >> DigitBits
		t[i] = q
	}
	passCarries(t[n:])
	clear(z[:Size(n)])
	copy(z, t[n:2*n])
}
