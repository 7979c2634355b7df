package nat

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// Reciprocal returns floor((2^128-1)/d) - 2^64, for d >= 2^63.
func Reciprocal(d uint64) uint64 {
	v, _ := bits.Div64(^d, ^uint64(0), d)
	return v
}

// divWordAlmost divides the two-word number hi:lo by d >= 2^63, for hi < d and
// v = Reciprocal(d), in constant time. Rarely, q is 1 too small and r is d too large, which the
// caller must mend. This is algorithm 4 of Möller and Granlund, "Improved division by invariant
// integers", but for its last correction.
func divWordAlmost(hi, lo, d, v uint64) (q, r uint64) {
	q, fraction := bits.Mul64(v, hi)
	fraction, c := bits.Add64(fraction, lo, 0)
	q, _ = bits.Add64(q, hi+1, c)
	r = lo - q*d
	_, over := bits.Sub64(fraction, r, 0)
	return q - over, r + d&-over
}

// Rem sets z = x mod m, for m with no leading zero limbs and len(z) = len(m).
// z may be x. It is not constant time.
func Rem(z, x, m []uint64, a *arena.Arena, stop cancel.Signal) {
	if x = Trim(x); Cmp(x, m) < 0 {
		clear(z[copy(z, x):])
	} else {
		QuoRem(nil, z, x, m, a, stop)
	}
}

// QuoRem sets z = x mod m and, unless q is nil, q = x/m, with lengths as for DivRem. It uses
// DivRem or math/big, whichever is faster for the length of m. It is not constant time.
func QuoRem(q, z, x, m []uint64, a *arena.Arena, stop cancel.Signal) {
	if !bigDividesFaster(len(m)) {
		DivRem(q, z, x, m, a)
		return
	}
	t := intpool.Get()
	long.QuoRem(&t[2], &t[3], ToBig(&t[0], x), ToBig(&t[1], m), stop)
	SetBig(z, &t[3])
	if q != nil {
		SetBig(q, &t[2])
	}
	t.Put()
}

// DivRem sets z = x mod m by Knuth's algorithm D, where m has no leading zero limbs and
// len(x) >= len(m) = len(z). Unless q is nil, it receives the len(x)-len(m)+1 limbs of the
// quotient. It is not constant time.
func DivRem(q, z, x, m []uint64, a *arena.Arena) {
	mark, n := a.Mark(), len(m)
	shift := uint(bits.LeadingZeros64(m[n-1]))
	u, negated := a.TakeDirty(len(x)+1), a.TakeDirty(n)
	u[len(x)] = ShiftLeft(u[:len(x)], x, shift)
	ShiftLeft(negated, m, shift)
	d1, d0 := negated[n-1], uint64(0)
	if n > 1 {
		d0 = negated[n-2]
	}
	Neg(negated, negated) // so that AddMul subtracts
	v := Reciprocal(d1)

	for j := len(x) - n; j >= 0; j-- {
		part, top := u[j:j+n], u[j+n]
		guess := ^uint64(0)
		if top < d1 {
			var r uint64
			if guess, r = divWordAlmost(top, part[n-1], d1, v); r >= d1 {
				guess, r = guess+1, r-d1
			}
			if n > 1 { // the next limb catches nearly every guess that is too large
				hi, lo := bits.Mul64(guess, d0)
				_, over := bits.Sub64(part[n-2], lo, 0)
				_, over = bits.Sub64(r, hi, over)
				guess -= over
			}
		}
		// Subtract guess*m. The guess is at most two too large; while it is too large, top is
		// negative, and m is added back.
		for top += addMulRow(part, negated, guess) - guess; top != 0; guess-- {
			top += 1 - Sub(part, part, negated)
		}
		if q != nil {
			q[j] = guess
		}
	}
	ShiftRight(z, u[:n], int(shift))
	a.Release(mark)
}

// PowerOfTwo returns 2^k mod m, for m with no leading zero limbs.
func PowerOfTwo(k int, m []uint64, a *arena.Arena, stop cancel.Signal) []uint64 {
	x := a.Take(max(k/64+1, len(m)))
	x[k/64] = 1 << (k % 64)
	Rem(x[:len(m)], x, m, a, stop)
	return x[:len(m)]
}

// bigDividesFaster reports whether QuoRem leaves a divisor of that many limbs to math/big.
func bigDividesFaster(limbs int) bool {
	return limbs >= tuning.RecursiveDivisionLimbs || limbs >= tuning.BigDivisionLimbs && !HasRows()
}

// RemWord returns x mod d, for d > 0. It is not constant time.
func RemWord(x []uint64, d uint64) (r uint64) {
	for i := len(x) - 1; i >= 0; i-- {
		_, r = bits.Div64(r, x[i], d)
	}
	return r
}
