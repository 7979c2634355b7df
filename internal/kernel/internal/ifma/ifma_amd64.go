//go:build !purego

package ifma

// Built reports whether this build has the assembly.
const Built = true

// mulLooped follows the unrolled kernels (see ifmaFixed in the generator), with
// the columns in memory.
func mulLooped(z, x, y, consts, work []uint64, n int, public bool) {
	t := work[:2*n]
	productColumns(t, x, y, n)
	if 4*n >= maxTerms {
		// Make room in each column for the terms of q*m: see maxTerms.
		carry(&t[0], &t[0], 2*n/lanes, 0, public)
	}
	reduceColumns(z, t, consts, work[2*n:], n, public)
}

// mulSquaredLooped follows ifmaSquared in the generator, with the columns in memory.
func mulSquaredLooped(z, x, y, consts, work []uint64, n int, public bool) {
	size := n / lanes
	t, u, scratch := work[:2*n], work[2*n:4*n], work[4*n:6*n]
	productColumns(t, x, y, n)
	productColumns(u, x, y[n:], n)
	if &x[0] == &y[0] {
		addColumns(&u[0], &u[0], 2*size)
	} else {
		addRows(&u[0], &x[n], &y[0], size, 0, size, size, lanes, 0, 0)
	}
	reduceColumns(z, t, consts, scratch, n, public)
	addColumns(&u[0], &scratch[n], size)
	reduceColumns(z[n:], u, consts, scratch, n, public)
}

// productColumns sets the 2n columns t to x*y, and squares if x and y start at one address.
func productColumns(t, x, y []uint64, n int) {
	size := n / lanes
	if &x[0] == &y[0] {
		crossDiagonal(&t[0], &x[0], size)
		addRows(&t[2*lanes], &x[0], &x[0], size, 2, size, 1, lanes, 0, 1)
		doubleAddSquares(&t[0], &x[0], size)
	} else {
		clear(t)
		addRows(&t[0], &x[0], &y[0], size, 0, size, size, lanes, 0, 0)
	}
}

// reduceColumns sets z = (t + q*m)/R, and overwrites t. scratch has 2n words, and the digits of q
// are left in the second half.
func reduceColumns(z, t, consts, scratch []uint64, n int, public bool) {
	size, low, q := n/lanes, scratch[:n], scratch[n:2*n]
	carry(&low[0], &t[0], size, 0, public)

	clear(q)
	addRows(&q[0], &consts[lanes], &low[0], size, 0, size-1, size, lanes, 0, -1)
	carry(&q[0], &q[0], size, 0, public)

	// Only the columns of q*m from n-1 up are needed, but addRows starts at a whole
	// vector. That is why the constants hold m one digit up, as m*2^52.
	// Columns n to 2n-1 of q*m*2^52 are columns n-1 to 2n-2 of q*m, and column
	// 2n-1 is empty because the top digit of m is 0.
	addRows(&t[n-1], &consts[n+2*lanes], &q[n-lanes], size, 1, size, 1, 0, -lanes, 1)
	carry(&z[0], &t[n], size, (t[n-1]+digitMask)>>DigitBits, public)
}

// Lookup sets z to len(z) words of an entry of table, and reads every entry to
// do so. The entries, an even number, are stride words apart.
func Lookup(z, table []uint64, stride, entries int, index uint64) {
	_ = table[(entries-1)*stride+len(z)-1]
	lookup(&z[0], &table[0], len(z)/lanes, stride, entries, index)
}
