package gcd

import (
	"math/bits"
)

// A matrix is the effect of some steps of Euclid's algorithm on (a, b). It holds magnitudes:
//
//	a' = ±(p*a - q*b),  b' = ±(s*b - r*a)
//
// with the sign + after an even number of steps.
type matrix struct {
	p, q, r, s uint64
	steps      int
}

// euclid runs Euclid's algorithm on (a, b) for as long as the next remainder is at least floor.
// It returns the steps that it took, and the pair that they led to. b must not be 0. It tells j
// of each step, unless j is nil.
func euclid(a, b, floor uint64, j *jacobi) (m matrix, lastA, lastB uint64) {
	p, q, r, s, steps := uint64(1), uint64(0), uint64(0), uint64(1), 0
	for {
		quo, rem := a/b, a%b
		if rem < floor {
			return matrix{p, q, r, s, steps}, a, b
		}
		if j != nil {
			j.step(quo)
		}
		a, b = b, rem
		p, q, r, s = r, s, p+quo*r, q+quo*s
		steps++
	}
}

// safeFloor keeps steps found on the leading words valid for the whole numbers.
// Remainders of at least 2^33 keep the entries below 2^64/2^33 = 2^31. Leading
// words that are off by between -1 and 2 then move a remainder by less than
// 3*2^31, so the true ones stay positive. Nothing more is needed: any such
// matrix keeps the gcd, whether or not its quotients are Euclid's own.
const safeFloor = 1 << 33

// lehmer returns steps of Euclid's algorithm that take about 60 bits off a and b, given the
// leading 128 bits of a and the bits of b in the same place. The entries of the matrix are below
// 2^63. It may hold no step, as when b is far shorter than a.
func lehmer(aHi, aLo, bHi, bLo uint64, j *jacobi) matrix {
	if bHi < safeFloor {
		return matrix{p: 1, s: 1}
	}
	m, _, _ := euclid(aHi, bHi, safeFloor, j)
	if m.steps&1 == 1 {
		aHi, aLo, bHi, bLo = difference2(m.q, bHi, bLo, m.p, aHi, aLo, m.r, m.s)
	} else {
		aHi, aLo, bHi, bLo = difference2(m.p, aHi, aLo, m.q, bHi, bLo, m.s, m.r)
	}
	// The bits below the 128 were left out, so these differ from the true leading bits by less
	// than the entries of m, which are below 2^31. A shift of 31 or more brings that error under
	// 1.
	shift := uint(max(bits.Len64(aHi|bHi), 31))
	a, b := aHi<<(64-shift)|aLo>>shift, bHi<<(64-shift)|bLo>>shift
	if b < safeFloor {
		return m
	}
	n, _, _ := euclid(a, b, safeFloor, j)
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
	// For y of n limbs, -q*y is q*(^y) + q modulo 2^(64n). That turns each difference into a
	// sum, whose carry starts at q or r.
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

// leading returns limbs top and top-1 of x << shift, for top >= 1 and shift < 64.
func leading(x []uint64, top int, shift uint) (hi, lo uint64) {
	hi, lo = x[top]<<shift|x[top-1]>>(64-shift), x[top-1]<<shift
	if top > 1 {
		lo |= x[top-2] >> (64 - shift)
	}
	return hi, lo
}
