//go:build (amd64 || arm64) && !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// This file is products modulo m², whose method package kernel describes. A residue is two numbers
// below m, its halves. The constants are those of m, and then m - (R mod m). m has from MinRootLimbs
// to MaxRootLimbs limbs.

// SquaredWorkSize returns the scratch words that MulSquared needs, for an m of n limbs.
func SquaredWorkSize(n int) int { return 6*n + karatsubaScratch(n) }

// MulSquared sets z = x*y/R modulo m², and squares if x and y are the same slice.
func MulSquared(z, x, y []uint64, c *Context) {
	n, square := len(z)/2, &x[0] == &y[0]
	m, minusR := c.Consts[2:2+n], c.Consts[2+n:2+2*n]
	t, u, spare, scratch := c.Work[:2*n], c.Work[2*n:4*n], c.Work[4*n:6*n], c.Work[6*n:]
	var top uint64 // the word above u
	if square {
		carry := nat.AddRow(t[:n], x[n:], x[n:])
		subtractOnce(&spare[0], &t[0], &m[0], n, carry)
		mulKaratsuba(u, x[:n], spare[:n], scratch, nil)
		sqrKaratsuba(t, x[:n], scratch, nil)
	} else {
		mulKaratsuba(u, x[:n], y[n:2*n], scratch, nil)
		mulKaratsuba(spare, x[n:2*n], y[:n], scratch, nil)
		top = nat.AddRow(u, u, spare)
		mulKaratsuba(t, x[:n], y[:n], scratch, nil)
	}

	// The reduction leaves q in the low half of t, and the high half as it was before m was taken
	// off. As m is odd, that changed the lowest bit. The quotient then was really q - R.
	reduce(z[:n], c.Consts, t, nil)
	subtracted := nat.Choice((z[0] ^ t[n]) & 1).Mask()
	for i, limb := range minusR {
		spare[i] = limb & subtracted
	}
	t[n] = nat.AddRow(t[:n], t, spare)
	clear(t[n+1:])
	top += nat.AddRow(u, u, t)

	// The reduction needs u below mR. A square's is at most (m-1)² + (R-1) + (m-1), which is
	// mR - (m-1)(R-m) - 1. Any other product's has (m-1)² more, and is below 2mR.
	if !square {
		copy(spare, u[n:])
		subtractOnce(&u[n], &spare[0], &m[0], n, top)
	}
	reduce(z[n:], c.Consts, u, nil)
}
