// Package gcd finds modular inverses by the extended Euclidean algorithm.
package gcd

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A matrix is some steps of Euclid's algorithm on (a, b). It holds magnitudes:
//
//	a' = ±(p*a - q*b),  b' = ±(s*b - r*a)
//
// with the sign + after an even number of steps.
type matrix struct {
	p, q, r, s uint64
	steps      int
}

// euclid runs while the next remainder is at least floor, and returns the last
// two. b must not be 0.
func euclid(a, b, floor uint64) (m matrix, lastA, lastB uint64) {
	p, q, r, s, steps := uint64(1), uint64(0), uint64(0), uint64(1), 0
	for {
		quo, rem := a/b, a%b
		if rem < floor {
			return matrix{p, q, r, s, steps}, a, b
		}
		a, b = b, rem
		p, q, r, s = r, s, p+quo*r, q+quo*s
		steps++
	}
}

// InverseWord returns g = gcd(x, m), for m > 0, and 1/x mod m if g is 1.
func InverseWord(x, m uint64) (inverse, g uint64) {
	if x >= m {
		x %= m
	}
	if x == 0 {
		return 0, m
	}
	t, _, g := euclid(m, x, 1)
	if t.steps&1 == 1 {
		return m - t.s, g
	}
	return t.s, g
}

// safeFloor keeps steps found on the leading words valid for the whole numbers.
// Remainders of at least 2^33 keep the entries below 2^64/2^33 = 2^31. Leading
// words that are off by between -1 and 2 then move a remainder by less than
// 3*2^31, so the true ones stay positive. Nothing more is needed: any such
// matrix keeps the gcd, whether or not its quotients are Euclid's own.
const safeFloor = 1 << 33

// lehmer returns steps that take about 60 bits off a and b, given their leading
// 128 bits. Its entries are below 2^63. It may find none.
func lehmer(aHi, aLo, bHi, bLo uint64) matrix {
	if bHi < safeFloor {
		return matrix{p: 1, s: 1}
	}
	m, _, _ := euclid(aHi, bHi, safeFloor)
	if m.steps&1 == 1 {
		aHi, aLo, bHi, bLo = difference2(m.q, bHi, bLo, m.p, aHi, aLo, m.r, m.s)
	} else {
		aHi, aLo, bHi, bLo = difference2(m.p, aHi, aLo, m.q, bHi, bLo, m.s, m.r)
	}
	// These are off by less than 2^31, which a shift of 31 or more brings under 1.
	shift := uint(max(bits.Len64(aHi|bHi), 31))
	a, b := aHi<<(64-shift)|aLo>>shift, bHi<<(64-shift)|bLo>>shift
	if b < safeFloor {
		return m
	}
	n, _, _ := euclid(a, b, safeFloor)
	return matrix{
		n.p*m.p + n.q*m.r, n.p*m.q + n.q*m.s,
		n.r*m.p + n.s*m.r, n.r*m.q + n.s*m.s,
		m.steps + n.steps,
	}
}

// difference2 returns p*x - q*y and s*y - r*x modulo 2^128.
func difference2(p, xHi, xLo, q, yHi, yLo, s, r uint64) (uHi, uLo, vHi, vLo uint64) {
	half := func(p, xHi, xLo, q, yHi, yLo uint64) (uint64, uint64) {
		hi1, lo1 := bits.Mul64(p, xLo)
		hi2, lo2 := bits.Mul64(q, yLo)
		lo, borrow := bits.Sub64(lo1, lo2, 0)
		return hi1 + p*xHi - hi2 - q*yHi - borrow, lo
	}
	uHi, uLo = half(p, xHi, xLo, q, yHi, yLo)
	vHi, vLo = half(s, yHi, yLo, r, xHi, xLo)
	return uHi, uLo, vHi, vLo
}

// shrink sets x, y = p*x - q*y, s*y - r*x, which must not be negative.
func shrink(x, y []uint64, p, q, r, s uint64) {
	// With y' = ^y, -q*y is q*y' + q modulo 2^(64n): a sum, as in grow.
	xCarry, yCarry := q, r
	y = y[:len(x)]
	for i, xi := range x {
		yi := y[i]
		xCarry, x[i] = dot(p, xi, q, ^yi, xCarry)
		yCarry, y[i] = dot(s, yi, r, ^xi, yCarry)
	}
}

// grow sets x, y = p*x + q*y, r*x + s*y, which must fit.
func grow(x, y []uint64, p, q, r, s uint64) {
	var xCarry, yCarry uint64
	y = y[:len(x)]
	for i, xi := range x {
		yi := y[i]
		xCarry, x[i] = dot(p, xi, q, yi, xCarry)
		yCarry, y[i] = dot(r, xi, s, yi, yCarry)
	}
}

// dot returns p*x + q*y + carry, for p, q < 2^63.
func dot(p, x, q, y, carry uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(p, x)
	hi2, lo2 := bits.Mul64(q, y)
	lo, c := bits.Add64(lo, lo2, 0)
	hi, _ = bits.Add64(hi, hi2, c)
	lo, c = bits.Add64(lo, carry, 0)
	hi, _ = bits.Add64(hi, 0, c)
	return hi, lo
}

// Inverse sets z = 1/x mod m and reports true, or sets z = gcd(x, m) and reports
// false. x < m, all three have the same length, and m has no leading zero limb.
// z may be x. It is not constant time. Once stopped, it reports true.
func Inverse(z, x, m []uint64, scratch *arena.Arena, stop cancel.Signal) bool {
	n := len(m)
	if n == 1 {
		inverse, g := InverseWord(x[0], m[0])
		if z[0] = inverse; g != 1 {
			z[0] = g
		}
		return g == 1
	}
	mark := scratch.Mark()

	// a = -u*x and b = v*x mod m, with both signs turned if negative is set.
	// Also m = v*a + u*b, so u and v fit in the limbs of m; size of them are in use.
	a, b, u, v := scratch.Copy(m, n), scratch.Copy(x, n), scratch.Take(n), scratch.Take(n)
	v[0] = 1
	negative, size := false, 1
	for {
		if n >= 64 && stop.Stopped() { // a round takes time in proportion to n
			scratch.Release(mark)
			return true
		}
		if nat.Cmp(a, b) < 0 {
			a, b, u, v, negative = b, a, v, u, !negative
		}
		a = nat.Trim(a)
		b = b[:len(a)]
		if len(a) == 1 || len(nat.Trim(b)) == 0 {
			break
		}
		top, shift := len(a)-1, uint(bits.LeadingZeros64(a[len(a)-1]))
		aHi, aLo := leading(a, top, shift)
		bHi, bLo := leading(b, top, shift)
		t := lehmer(aHi, aLo, bHi, bLo)
		switch {
		case t.steps == 0:
			divisionStep(a, b, u, v, scratch, stop)
			size = max(size, len(nat.Trim(u)))
			continue
		case t.steps&1 == 1: // with its rows swapped, the signs are those of an even count
			t = matrix{p: t.r, q: t.s, r: t.p, s: t.q}
		}
		size = min(size+1, n)
		shrink(a, b, t.p, t.q, t.r, t.s)
		grow(u[:size], v[:size], t.p, t.q, t.r, t.s)
	}

	if b[0] != 0 && len(a) == 1 {
		t, _, g := euclid(a[0], b[0], 1)
		a[0] = g
		clear(z)
		nat.AddMul(z, u, t.r)
		nat.AddMul(z, v, t.s)
		negative = negative != (t.steps&1 == 1)
	} else {
		copy(z, u)
		negative = !negative
	}
	found := len(a) == 1 && a[0] == 1
	switch {
	case !found:
		clear(z[copy(z, a):])
	case negative:
		nat.Sub(z, m, z)
	}
	scratch.Release(mark)
	return found
}

// leading returns the 128 bits of x << shift from limb top >= 1 down.
func leading(x []uint64, top int, shift uint) (hi, lo uint64) {
	hi, lo = x[top]<<shift|x[top-1]>>(64-shift), x[top-1]<<shift
	if top > 1 {
		lo |= x[top-2] >> (64 - shift)
	}
	return hi, lo
}

// divisionStep sets a = a mod b and u = u + (a/b)*v, for a >= b > 0.
func divisionStep(a, b, u, v []uint64, scratch *arena.Arena, stop cancel.Signal) {
	mark := scratch.Mark()
	b = nat.Trim(b)
	quo, product := scratch.TakeDirty(len(a)-len(b)+1), scratch.TakeDirty(len(u))
	nat.QuoRem(quo, a[:len(b)], a, b, scratch, stop)
	clear(a[len(b):])
	nat.MulUntil(product, nat.Trim(v), quo, stop)
	nat.Add(u, u, product)
	scratch.Release(mark)
}
