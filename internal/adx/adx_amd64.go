//go:build !purego

package adx

import (
	"github.com/modarith/modarith/internal/nat"
)

// Built reports whether this build has the assembly.
const Built = true

// Mul sets z = x*y/R mod m.
func Mul(z, x, y, consts, work []uint64) {
	n := len(z)
	_, _, _ = x[n-1], y[n-1], consts[n+1]
	switch n {
	case 2:
		mul2(&z[0], &x[0], &y[0], &consts[0])
	case 3:
		mul3(&z[0], &x[0], &y[0], &consts[0])
	case 4:
		mul4(&z[0], &x[0], &y[0], &consts[0])
	case 5:
		mul5(&z[0], &x[0], &y[0], &consts[0])
	case 6:
		mul6(&z[0], &x[0], &y[0], &consts[0])
	case 7:
		mul7(&z[0], &x[0], &y[0], &consts[0])
	case 8:
		mul8(&z[0], &x[0], &y[0], &consts[0])
	default:
		mulWide(z, x, y, consts, work[:2*n])
	}
}

// Mul4 is Mul on four limbs.
func Mul4(z, x, y *[4]uint64, consts *[6]uint64) { mul4(&z[0], &x[0], &y[0], &consts[0]) }

// Sqr4 is Sqr, once, on four limbs.
func Sqr4(z, x *[4]uint64, consts *[6]uint64) { sqr4(&z[0], &x[0], &consts[0], 1) }

// Sqr squares x count >= 1 times, dividing by R each time, into z.
func Sqr(z, x, consts, work []uint64, count int) {
	n := len(z)
	_, _ = x[n-1], consts[n+1]
	switch n {
	case 2:
		sqr2(&z[0], &x[0], &consts[0], count)
	case 3:
		sqr3(&z[0], &x[0], &consts[0], count)
	case 4:
		sqr4(&z[0], &x[0], &consts[0], count)
	case 5:
		sqr5(&z[0], &x[0], &consts[0], count)
	case 6:
		sqr6(&z[0], &x[0], &consts[0], count)
	case 7:
		sqr7(&z[0], &x[0], &consts[0], count)
	case 8:
		sqr8(&z[0], &x[0], &consts[0], count)
	default:
		for ; count > 0; count, x = count-1, z {
			sqrWide(z, x, consts, work[:2*n])
		}
	}
}

// SqrMul is Sqr of z in place, then Mul by y.
func SqrMul(z, y, consts, work []uint64, count int) {
	n := len(z)
	_, _ = y[n-1], consts[n+1]
	switch {
	case n > 4:
		Sqr(z, z, consts, work, count)
		Mul(z, z, y, consts, work)
	case n == 4:
		sqrMul4(&z[0], &y[0], &consts[0], count)
	case n == 3:
		sqrMul3(&z[0], &y[0], &consts[0], count)
	default:
		sqrMul2(&z[0], &y[0], &consts[0], count)
	}
}

// Lookup is nat.Lookup, its twin.
func Lookup(z, table []uint64, index uint64) {
	n := len(z)
	if n < 4 {
		nat.Lookup(z, table, index)
		return
	}
	for i := 0; i < n; i += 4 {
		at := min(i, n-4) // the last four words may overlap those before
		lookup4(&z[at], &table[at], &table[len(table)-n+at], n, index)
	}
}

// chunkWidth returns how many of the limbs left the next chunk takes: eight,
// until what is left must be shared so that no chunk has under four.
func chunkWidth(left int) int {
	if left > 8 && left < 12 {
		return left - 4
	}
	return min(left, 8)
}

func mulWide(z, x, y, consts, t []uint64) {
	n := len(z)
	clear(t[:n])
	for i := 0; i < n; i += chunkWidth(n - i) {
		switch chunkWidth(n - i) {
		case 8:
			mulChunk8(&t[i], &x[0], &y[i], n)
		case 7:
			mulChunk7(&t[i], &x[0], &y[i], n)
		case 6:
			mulChunk6(&t[i], &x[0], &y[i], n)
		case 5:
			mulChunk5(&t[i], &x[0], &y[i], n)
		default:
			mulChunk4(&t[i], &x[0], &y[i], n)
		}
	}
	reduceWide(z, t, consts)
}

func sqrWide(z, x, consts, t []uint64) {
	n := len(z)
	clear(t[:n])
	for i := 0; i < n; i += chunkWidth(n - i) {
		switch chunkWidth(n - i) {
		case 8:
			crossChunk8(&t[2*i], &x[i], n-i)
		case 7:
			crossChunk7(&t[2*i], &x[i], n-i)
		case 6:
			crossChunk6(&t[2*i], &x[i], n-i)
		case 5:
			crossChunk5(&t[2*i], &x[i], n-i)
		default:
			crossChunk4(&t[2*i], &x[i], n-i)
		}
	}
	doubleAddSquares(&t[0], &x[0], n)
	reduceWide(z, t, consts)
}

func reduceWide(z, t, consts []uint64) {
	n := len(z)
	var carry uint64
	for i := 0; i < n; i += chunkWidth(n - i) {
		switch chunkWidth(n - i) {
		case 8:
			carry = reduceChunk8(&t[i], &consts[0], n, carry)
		case 7:
			carry = reduceChunk7(&t[i], &consts[0], n, carry)
		case 6:
			carry = reduceChunk6(&t[i], &consts[0], n, carry)
		case 5:
			carry = reduceChunk5(&t[i], &consts[0], n, carry)
		default:
			carry = reduceChunk4(&t[i], &consts[0], n, carry)
		}
	}
	subtractOnce(&z[0], &t[n], &consts[2], n, carry)
}
