// Package generic is Montgomery multiplication in portable, constant-time Go.
// It is the twin of package scalar: same constants, same results.
//
// For a modulus m of n limbs, R is 2^(64n). One factor of a product is below m
// and the other below R; results are below m. z may be the same slice as an
// input, and work has WorkSize(n) words.
package generic

import (
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// ConstsSize returns the words that SetConsts fills for a modulus of n limbs.
func ConstsSize(n int) int { return 2 + n }

// SetConsts lays out -1/m mod 2^128, and after it the odd modulus m.
func SetConsts(consts, m []uint64) {
	consts[0], consts[1] = nat.NegInverse128(m)
	copy(consts[2:], m)
}

// WorkSize returns the scratch words that a product of n limbs needs.
func WorkSize(n int) int { return 2 * n }

// Mul sets z = x*y/R mod m.
func Mul(z, x, y, consts, work []uint64, stop cancel.Signal) {
	if len(z) == 2 {
		mul2((*[2]uint64)(z), (*[2]uint64)(x), (*[2]uint64)(y), (*[4]uint64)(consts))
		return
	}
	if len(z) == 4 {
		Mul4((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y), (*[6]uint64)(consts))
		return
	}
	t := work[:2*len(z)]
	nat.MulUntil(t, x, y, stop)
	reduce(z, t, consts, stop)
}

// Sqr sets z = x*x/R mod m.
func Sqr(z, x, consts, work []uint64, stop cancel.Signal) {
	if len(z) == 2 || len(z) == 4 { // unrolling saves more than squaring would
		Mul(z, x, x, consts, work, stop)
		return
	}
	t := work[:2*len(z)]
	nat.Sqr(t, x, stop)
	reduce(z, t, consts, stop)
}

// reduce sets z = t/R mod m, for t < m*R.
func reduce(z, t, consts []uint64, stop cancel.Signal) {
	k, m := consts[0], consts[2:]
	n := len(m)
	for i := 0; i < n && !stop.StoppedAt(i); i++ {
		// The limb just cleared keeps the carry that belongs n limbs up.
		t[i] = nat.AddMul(t[i:i+n], m, t[i]*k)
	}
	nat.ReduceOnce(z, z, nat.Add(z, t[n:], t[:n]), m)
}
