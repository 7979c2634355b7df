package generic

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Mul4 is Mul on four limbs, with the running sum in registers.
func Mul4(z, x, y *[4]uint64, consts *[6]uint64) {
	k, m := consts[0], (*[4]uint64)(consts[2:])
	var t0, t1, t2, t3, t4 uint64 // below R + m, so t4 is 0 or 1
	for i := range x {
		var top1, top2, c1, c2 uint64
		t0, t1, t2, t3, top1 = addMul4(t0, t1, t2, t3, y, x[i])
		_, t0, t1, t2, top2 = addMul4(t0, t1, t2, t3, m, t0*k)
		t3, c1 = bits.Add64(top1, top2, 0)
		t3, c2 = bits.Add64(t3, t4, 0)
		t4 = c1 + c2
	}
	nat.ReduceOnce4(z, t0, t1, t2, t3, t4, m)
}

// addMul4 returns the five limbs of t + x*y.
func addMul4(t0, t1, t2, t3 uint64, x *[4]uint64, y uint64) (z0, z1, z2, z3, z4 uint64) {
	h0, l0 := bits.Mul64(x[0], y)
	h1, l1 := bits.Mul64(x[1], y)
	h2, l2 := bits.Mul64(x[2], y)
	h3, l3 := bits.Mul64(x[3], y)
	l1, c := bits.Add64(l1, h0, 0)
	l2, c = bits.Add64(l2, h1, c)
	l3, c = bits.Add64(l3, h2, c)
	h3, _ = bits.Add64(h3, 0, c)
	z0, c = bits.Add64(t0, l0, 0)
	z1, c = bits.Add64(t1, l1, c)
	z2, c = bits.Add64(t2, l2, c)
	z3, c = bits.Add64(t3, l3, c)
	z4, _ = bits.Add64(h3, 0, c)
	return z0, z1, z2, z3, z4
}
