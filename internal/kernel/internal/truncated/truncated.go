// Package truncated multiplies modulo 2^(64n), where n is the length of z, in portable
// constant-time Go. There is nothing to reduce: the high limbs are never formed.
//
// Operands have at least n limbs, and z may be the same slice as either. work has n words.
package truncated

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Mul sets z = x*y.
func Mul(z, x, y, work []uint64, stop cancel.Signal) {
	switch len(z) {
	case 1:
		z[0] = x[0] * y[0]
	case 2:
		hi, lo := bits.Mul64(x[0], y[0])
		z[0], z[1] = lo, hi+x[0]*y[1]+x[1]*y[0]
	case 3:
		z[0], z[1], z[2], _ = mul4(x[0], x[1], x[2], 0, y[0], y[1], y[2], 0)
	case 4:
		z[0], z[1], z[2], z[3] = mul4(x[0], x[1], x[2], x[3], y[0], y[1], y[2], y[3])
	default:
		nat.MulUntil(work[:len(z)], x[:len(z)], y[:len(z)], stop)
		copy(z, work)
	}
}

// Sqr sets z to x, squared count >= 1 times.
func Sqr(z, x, work []uint64, count int, stop cancel.Signal) {
	if len(z) <= 4 {
		for ; count > 0; count, x = count-1, z {
			Mul(z, x, x, work, stop)
		}
		return
	}
	// The squares go to and fro between work and z, so that at most one is copied.
	next, spare := work[:len(z)], z
	for range count {
		nat.Sqr(next, x[:len(z)], stop)
		x, next, spare = next, spare, next
	}
	if count&1 == 1 {
		copy(z, work)
	}
}

// mul4 returns the low four limbs of x*y, a row for each limb of y.
func mul4(x0, x1, x2, x3, y0, y1, y2, y3 uint64) (z0, z1, z2, z3 uint64) {
	carry, z0 := bits.Mul64(x0, y0)
	carry, z1 = nat.MulAdd(x1, y0, carry, 0)
	z3, z2 = nat.MulAdd(x2, y0, carry, 0)
	carry, z1 = nat.MulAdd(x0, y1, z1, 0)
	carry, z2 = nat.MulAdd(x1, y1, z2, carry)
	z3 += carry
	carry, z2 = nat.MulAdd(x0, y2, z2, 0)
	return z0, z1, z2, z3 + carry + x3*y0 + x2*y1 + x1*y2 + x0*y3
}
