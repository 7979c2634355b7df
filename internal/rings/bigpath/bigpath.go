// Package bigpath runs on math/big, with pooled temporaries. Every m is
// positive, and z may be any of the inputs.
package bigpath

import (
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
)

// Reduce returns x mod m: x itself if it is in range, and otherwise rem. It
// overwrites quo. Unlike big.Int.Mod, it does not allocate.
func Reduce(rem, quo, x, m *big.Int, stop cancel.Signal) *big.Int {
	if x.Sign() >= 0 && x.Cmp(m) < 0 {
		return x
	}
	if n := len(m.Bits()); n > 1 && n <= 4 { // here math/big allocates, from Go 1.27 on
		a := arena.Get()
		nat.ToBig(rem, ring.ReduceBig(x, nat.FromBig(m, a), a, stop))
		a.Put()
		return rem
	}
	long.QuoRem(quo, rem, x, m, stop)
	if rem.Sign() < 0 {
		rem.Add(rem, m)
	}
	return rem
}

// Mul sets z = x*y mod m.
func Mul(z, x, y, m *big.Int, stop cancel.Signal) {
	t := intpool.Get()
	x, y = Reduce(&t[0], &t[2], x, m, stop), Reduce(&t[1], &t[2], y, m, stop)
	z.Set(Reduce(&t[0], &t[2], long.Mul(&t[3], x, y, stop), m, stop))
	t.Put()
}

// Exp sets z = x^|e| mod m.
func Exp(z, x, e, m *big.Int) {
	// big.Int.Exp is wrong for some negative bases, so it never sees one.
	if x.Sign() >= 0 && e.Sign() >= 0 && z != x && z != e && z != m {
		z.Exp(x, e, m)
		return
	}
	t := intpool.Get()
	z.Set(t[2].Exp(Reduce(&t[0], &t[1], x, m, nil), t[1].Abs(e), m))
	t.Put()
}

// ExpPooled sets z = x^|e| mod m. For an exponent of one word it does not allocate, and obeys stop.
func ExpPooled(z, x, e, m *big.Int, stop cancel.Signal) {
	if len(e.Bits()) != 1 {
		Exp(z, x, e, m)
		return
	}
	t := intpool.Get()
	z.Set(wordExp(Reduce(&t[0], &t[1], x, m, stop), uint(e.Bits()[0]), m, t, stop))
	t.Put()
}

// wordExp returns x^e mod m, for x < m and e > 0. It overwrites t[1:].
func wordExp(x *big.Int, e uint, m *big.Int, t *intpool.Ints, stop cancel.Signal) *big.Int {
	acc, spare, other := x, &t[2], &t[3]
	limbs := []uint64{uint64(e)}
	for step := nat.StepsOf(limbs); step.Next(limbs) && !stop.Stopped(); {
		y := x
		if step.Square {
			y = acc
		}
		if acc = Reduce(other, &t[1], long.Mul(spare, acc, y, stop), m, stop); acc == spare {
			spare, other = other, spare
		}
	}
	return acc
}
