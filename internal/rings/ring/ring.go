// Package ring is arithmetic modulo any positive m. It splits an even m into
// 2^k and an odd part where the path needs that, and joins the results.
//
// Unless stated, numbers are as many limbs as m and below it, and an output may
// be the same slice as an input.
package ring

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/pow2"
	"github.com/modarith/modarith/internal/route"
)

// A Ring is m prepared for one path. It is never written once made.
type Ring struct {
	m, odd []uint64
	twos   int            // m = odd * 2^twos, where odd is all of m if the path needs no split
	joiner []uint64       // -1/odd mod 2^twos
	kernel kernel.Modulus // for odd; of size 0 if that is 1
}

// New prepares m, which has no leading zero limbs. The result refers to m and
// to memory from a.
func New(path route.Path, m []uint64, a *arena.Arena) Ring {
	r := Ring{m: m, odd: m}
	if path.Splits() && m[0]&1 == 0 {
		if r = Split(m, a); len(r.odd) == 1 && len(m) > 1 && path == route.Generic {
			path = route.Word
		}
	}
	if len(r.odd) > 1 || r.odd[0] > 1 {
		r.kernel = kernel.New(path, r.odd, a)
	}
	return r
}

// Split is New without a kernel, for a caller that has its own. The result serves
// only Odd and Finish.
func Split(m []uint64, a *arena.Arena) Ring {
	if m[0]&1 == 1 {
		return Ring{m: m, odd: m}
	}
	twos := nat.TrailingZeros(m)
	odd, joiner := a.TakeDirty(len(m)-twos/64), a.TakeDirty(nat.Limbs(twos))
	nat.ShiftRight(odd, m, twos)
	odd = nat.Trim(odd)
	nat.NegInverse(joiner, odd)
	return Ring{m: m, odd: odd, twos: twos, joiner: joiner}
}

// Odd returns the odd part of m.
func (r *Ring) Odd() []uint64 { return r.odd }

// Finish turns z from x^e modulo the odd part into x^e mod m. z is not x.
func (r *Ring) Finish(z, x, e []uint64, a *arena.Arena) {
	if r.twos > 0 {
		even := a.TakeDirty(len(r.joiner))
		pow2.Exp(even, x, e, r.twos, a)
		r.join(z, even, a)
	}
}

// Reduce returns x mod m, or -x mod m, for x of any length.
func Reduce(x []uint64, negative bool, m []uint64, a *arena.Arena) []uint64 {
	z := a.TakeDirty(len(m))
	nat.Rem(z, x, m, a)
	if negative && len(nat.Trim(z)) > 0 {
		nat.Sub(z, m, z)
	}
	return z
}

// oddPart returns x modulo the kernel's modulus.
func (r *Ring) oddPart(x []uint64, a *arena.Arena) []uint64 {
	if r.twos == 0 {
		return x
	}
	return Reduce(x, false, r.odd, a)
}

// Exp sets z = x^e, for e of any length. It is not constant time.
func (r *Ring) Exp(z, x, e []uint64, a *arena.Arena) {
	mark := a.Mark()
	even := a.TakeDirty(len(r.joiner))
	if r.twos > 0 {
		pow2.Exp(even, x, e, r.twos, a)
	}
	if r.kernel.Size() > 0 {
		c := r.kernel.Calc(a)
		c.Exp(z, r.oddPart(x, a), e)
	} else {
		clear(z)
	}
	r.join(z, even, a)
	a.Release(mark)
}

// Mul sets z = x*y. It is not constant time.
func (r *Ring) Mul(z, x, y []uint64, a *arena.Arena) {
	mark := a.Mark()
	even := a.TakeDirty(len(r.joiner))
	nat.Mul(even, x, y)
	if r.kernel.Size() > 0 {
		c := r.kernel.Calc(a)
		t := c.Take(1)
		c.Enter(t, r.oddPart(x, a))
		c.MulLeave(z, t, r.oddPart(y, a))
	} else {
		clear(z)
	}
	r.join(z, even, a)
	a.Release(mark)
}

// join turns z, a result modulo the odd part, into the one that is also even
// modulo 2^twos. It overwrites even, and is constant time.
func (r *Ring) join(z, even []uint64, a *arena.Arena) {
	if r.twos == 0 {
		return
	}
	if len(r.odd) == 1 && r.odd[0] == 1 { // an even modulus is public
		nat.Truncate(even, r.twos)
		clear(z[copy(z, even):])
		return
	}
	mark := a.Mark()
	times, multiple := a.TakeDirty(len(even)), a.TakeDirty(len(z))
	nat.Sub(even, z, even)
	nat.Mul(times, even, r.joiner)
	nat.Truncate(times, r.twos)
	nat.Mul(multiple, r.odd, times)
	nat.Add(z, z, multiple)
	a.Release(mark)
}
