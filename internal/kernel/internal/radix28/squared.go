package radix28

// This file is products modulo m², whose method package kernel describes. A residue is two numbers of n
// digits, its halves, and the constants are those of m.
//
// Here R >= 16m, and both halves stay below 2m. For the first that is as in any product. The
// second is (x0*y1 + x1*y0 + q + r*m)/R < 8m²/R + 1 + m <= m/2 + 1 + m, which is below 2m for m > 2.

// RootDigits returns n for an m of that many bits. Four spare bits make R >= 16m.
func RootDigits(bits int) int { return inChunks(bits + 4) }

// SquaredWorkSize returns the scratch words that MulSquared needs: the columns of the second half too.
func SquaredWorkSize(n int) int { return 2*n + WorkSize(n) }

// MulSquared sets z = x*y/R modulo m², and squares if x and y are the same slice.
func MulSquared(z, x, y, consts, work []uint64) {
	n := len(z) / 2
	t, u, packed := work[:2*n], work[2*n:4*n], work[4*n:]
	clear(work[:4*n])
	addProduct(t, x[:n], y[:n], packed)
	addProduct(u, x[:n], y[n:2*n], packed)
	if n > run {
		settle(u)
	}
	if &x[0] == &y[0] {
		for i := range u {
			u[i] *= 2
		}
	} else {
		addProduct(u, x[n:2*n], y[:n], packed)
	}
	reduce(z[:n], t, consts, n)
	for i, digit := range t[:n] {
		u[i] += digit
	}
	reduce(z[n:], u, consts, 2*n+1)
}
