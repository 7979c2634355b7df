package generic

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// This file is products modulo m², whose method package kernel describes. A residue is two numbers
// below m, its halves. The constants are those of m, and then m - (R mod m).

// SquaredWorkSize returns the scratch words that MulSquared needs, for an m of n limbs.
func SquaredWorkSize(n int) int { return 6 * n }

// MulSquared sets z = x*y/R modulo m², and squares if x and y are the same slice.
func MulSquared(z, x, y, consts, work []uint64) {
	n := len(z) / 2
	m, minusR := consts[2:2+n], consts[2+n:2+2*n]
	t, u, spare := work[:2*n], work[2*n:4*n], work[4*n:6*n]
	var top uint64 // the word above u
	nat.Mul(u, x[:n], y[n:2*n])
	if &x[0] == &y[0] {
		top = nat.Add(u, u, u)
		nat.Sqr(t, x[:n], nil)
	} else {
		nat.Mul(spare, x[n:2*n], y[:n])
		top = nat.Add(u, u, spare)
		nat.Mul(t, x[:n], y[:n])
	}

	q := spare[:n]
	for i := range n {
		q[i] = t[i] * consts[0]
		t[i] = nat.AddMul(t[i:i+n], m, q[i]) // the limb just cleared keeps the carry, as in reduce
	}
	carry := nat.Add(t[n:], t[n:], t[:n])
	nat.ReduceOnce(z[:n], t[n:], carry, m)
	// As m is odd, taking it off changed the lowest bit. The quotient then was really q - R.
	subtracted := nat.Choice((z[0] ^ t[n]) & 1)
	top += nat.AddWord(u[n:], nat.Add(u[:n], u, q)+nat.AddIf(subtracted, u[:n], minusR))

	// The sum is at most 2(m-1)² + (R-1) + (m-1) < 2mR, and reduce needs it below mR.
	nat.ReduceOnce(u[n:], u[n:], top, m)
	reduce(z[n:], u, consts[:2+n], nil)
}
