//go:build !purego

package adx

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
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
		mulKaratsuba(work[:2*n], x[:n], y[:n], work[2*n:])
		reduce(z, consts, work)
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
			sqrKaratsuba(work[:2*n], x[:n], work[2*n:])
			reduce(z, consts, work)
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
