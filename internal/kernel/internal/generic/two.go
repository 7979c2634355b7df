package generic

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// mul2 is Mul on two limbs, where loops would take most of the time.
func mul2(z, x, y *[2]uint64, consts *[4]uint64) {
	k, m0, m1 := consts[0], consts[2], consts[3]
	carry, t0 := bits.Mul64(x[0], y[0])
	t2, t1 := nat.MulAdd(x[1], y[0], carry, 0)
	carry, t1 = nat.MulAdd(x[0], y[1], t1, 0)
	t3, t2 := nat.MulAdd(x[1], y[1], t2, carry)

	// As in reduce, the carry out of each row waits until both are done.
	q := t0 * k
	carry, _ = nat.MulAdd(q, m0, t0, 0)
	first, t1 := nat.MulAdd(q, m1, t1, carry)
	q = t1 * k
	carry, _ = nat.MulAdd(q, m0, t1, 0)
	second, t2 := nat.MulAdd(q, m1, t2, carry)
	t2, carry = bits.Add64(t2, first, 0)
	t3, carry = bits.Add64(t3, second, carry)

	// The sum is below 2m.
	z0, borrow := bits.Sub64(t2, m0, 0)
	z1, borrow := bits.Sub64(t3, m1, borrow)
	keep := -(borrow &^ carry)
	z[0], z[1] = z0^(z0^t2)&keep, z1^(z1^t3)&keep
}
