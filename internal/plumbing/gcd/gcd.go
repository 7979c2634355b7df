// Package gcd finds greatest common divisors, modular inverses and Jacobi symbols: by
// Lehmer's form of Euclid's algorithm, and for secrets by divsteps.
//
// Where a function of this file takes slices, x < m, x and the outputs have as many limbs as m,
// and m has no leading zero limb. An output may be x. Nothing in this file is constant time.
package gcd

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// InverseWord returns g = gcd(x, m), for m > 0, and 1/x mod m if g is 1.
func InverseWord(x, m uint64) (inverse, g uint64) {
	if x >= m {
		x %= m
	}
	if x == 0 {
		return 0, m
	}
	t, _, g := euclid(m, x, 1, nil)
	if t.steps&1 == 1 {
		return m - t.s, g
	}
	return t.s, g
}

// OfWords returns gcd(x, y), by Stein's binary method.
func OfWords(x, y uint64) uint64 {
	if x == 0 || y == 0 {
		return x | y
	}
	shared := bits.TrailingZeros64(x | y)
	x >>= bits.TrailingZeros64(x) & 63
	for y >>= bits.TrailingZeros64(y) & 63; x != y; {
		twos := bits.TrailingZeros64(x-y) & 63
		x, y = min(x, y), (max(x, y)-min(x, y))>>twos
	}
	return x << (shared & 63)
}

// BezoutWords returns g = gcd(x, y), and s and t with g = s*x + t*y, for x, y > 0. Euclid's
// algorithm gives |s| <= y/2 and |t| <= x/2, or else 1, so they fit an int64.
func BezoutWords(x, y uint64) (g uint64, s, t int64) {
	m, _, g := euclid(x, y, 1, nil)
	if m.steps&1 == 1 {
		return g, int64(m.r), -int64(m.s)
	}
	return g, -int64(m.r), int64(m.s)
}

// Inverse sets z = 1/x mod m and reports true, or sets z = gcd(x, m) and reports
// false. Once stopped, it reports true.
func Inverse(z, x, m []uint64, scratch *arena.Arena, stop cancel.Signal) bool {
	if len(m) == 1 {
		inverse, g := InverseWord(x[0], m[0])
		if z[0] = inverse; g != 1 {
			z[0] = g
		}
		return g == 1
	}
	mark := scratch.Mark()
	g := scratch.TakeDirty(len(m))
	Extended(g, z, x, m, scratch, stop)
	found := nat.IsWord(g, 1) == 1
	if !found {
		copy(z, g)
	}
	scratch.Release(mark)
	return found
}

// Extended sets g = gcd(x, m). Unless s is nil, it sets s to a number from 0 to m with
// s*x = g mod m. Once stopped, g is 1.
func Extended(g, s, x, m []uint64, scratch *arena.Arena, stop cancel.Signal) {
	reduce(g, s, x, m, nil, scratch, stop)
}

// reduce does the work of Extended by Lehmer's method. Unless j is nil, it tells j of each step,
// so that j can follow the Jacobi symbol.
func reduce(g, s, x, m []uint64, j *jacobi, scratch *arena.Arena, stop cancel.Signal) {
	mark, n := scratch.Mark(), len(m)

	// a and b are Euclid's remainders, and u and v the magnitudes of their cofactors: a = -u*x
	// and b = v*x mod m, with both signs turned if negative is set. Also m = v*a + u*b, so u and
	// v fit in the limbs of m, of which the low size are in use. With no s to find, u and v have
	// no limbs at all.
	a, b, u, v := scratch.Copy(m, n), scratch.Copy(x, n), scratch.Take(len(s)), scratch.Take(len(s))
	negative, size := false, copy(v, []uint64{1})
	for {
		if nat.Cmp(a, b) < 0 {
			a, b, u, v, negative = b, a, v, u, !negative
			j.swap()
		}
		a = nat.Trim(a)
		b = b[:len(a)]
		if n >= 64 && stop.Stopped() { // a round takes time in proportion to n
			a, b = scratch.Copy([]uint64{1}, 1), scratch.Take(1)
		}
		if len(a) == 1 || len(nat.Trim(b)) == 0 {
			break
		}
		top, shift := len(a)-1, uint(bits.LeadingZeros64(a[len(a)-1]))
		aHi, aLo := leading(a, top, shift)
		bHi, bLo := leading(b, top, shift)
		t := lehmer(aHi, aLo, bHi, bLo, j)
		switch {
		case t.steps == 0:
			divisionStep(a, b, u, v, j, scratch, stop)
			size = max(size, len(nat.Trim(u)))
			continue
		case t.steps&1 == 1: // with its rows swapped, the signs are those of an even count
			t = matrix{p: t.r, q: t.s, r: t.p, s: t.q}
			j.swap()
		}
		size = min(size+1, len(s))
		shrink(a, b, t.p, t.q, t.r, t.s)
		grow(u[:size], v[:size], t.p, t.q, t.r, t.s)
	}

	if b[0] != 0 && len(a) == 1 {
		t, _, last := euclid(a[0], b[0], 1, j)
		a[0] = last
		clear(s)
		nat.AddMul(s, u, t.r)
		nat.AddMul(s, v, t.s)
		negative = negative != (t.steps&1 == 1)
	} else {
		copy(s, u)
		negative = !negative
	}
	if negative {
		nat.Sub(s, m, s)
	}
	clear(g[copy(g, a):])
	scratch.Release(mark)
}

// divisionStep sets a = a mod b and u = u + (a/b)*v, for a >= b > 0.
func divisionStep(a, b, u, v []uint64, j *jacobi, scratch *arena.Arena, stop cancel.Signal) {
	mark := scratch.Mark()
	b = nat.Trim(b)
	quo, product := scratch.TakeDirty(len(a)-len(b)+1), scratch.TakeDirty(len(u))
	nat.QuoRem(quo, a[:len(b)], a, b, scratch, stop)
	clear(a[len(b):])
	nat.MulUntil(product, nat.Trim(v), quo, stop)
	nat.Add(u, u, product)
	if j != nil {
		j.step(quo[0])
		j.swap()
	}
	scratch.Release(mark)
}
