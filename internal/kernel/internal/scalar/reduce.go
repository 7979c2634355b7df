//go:build (amd64 || arm64) && !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// cyclicLimbs returns a length of at least n that can be halved three times.
func cyclicLimbs(n int) int { return (n + 7) &^ 7 }

// ConstsSize returns the words that SetConsts fills for a modulus of n limbs.
func ConstsSize(n int) int {
	if n < tuning.ReduceByProductsLimbs {
		return 2 + n
	}
	return 2 + cyclicLimbs(n) + n
}

// SetConsts lays out -1/m mod 2^128, and after it the odd modulus m. For
// reduceByProducts, m is padded to cyclicLimbs, and 1/m mod R follows.
func SetConsts(consts, m []uint64, stop cancel.Signal) {
	consts[0], consts[1] = nat.NegInverse128(m)
	clear(consts[2+copy(consts[2:], m):])
	if n := len(m); n >= tuning.ReduceByProductsLimbs {
		inverse := consts[2+cyclicLimbs(n):]
		nat.NegInverse(inverse, m, stop)
		nat.Neg(inverse, inverse)
	}
}

// WorkSize returns the scratch words that a product of n limbs needs.
//
// The double-width product takes 2n words, and the schoolbook methods need no more.
// With w = cyclicLimbs(n) and K = karatsubaScratch, the rest is used first by
// Karatsuba's method, which needs K(n), and then by reduceByProducts. That keeps 2w
// words for q and u, and calls two functions. By induction, each needs at most
// 2w + K(w) for operands of w limbs:
//
//   - mulLow needs w + maxChunk if it does not split. Otherwise it needs 2*long +
//     K(long), and then short + (2*short + K(short)), where 3*short <= 9w/8.
//   - mulCyclic needs 2w + K(w) if it does not split. Otherwise it keeps w words
//     beside a call that needs w + K(w/2), and then uses 3w.
func WorkSize(n int) int {
	if n <= MaxUnrolled {
		return 0
	}
	if n < mulKaratsubaLimbs {
		return 2*n + blockScratch
	}
	w := cyclicLimbs(n)
	return 2*n + 4*w + karatsubaScratch(w)
}

// reduce sets z = t/R mod m, where t < m*R is the first 2n words of work.
func reduce(z, consts, work []uint64, stop cancel.Signal) {
	if reduceBlocks(z, work, consts) {
		return
	}
	if n := len(z); n < tuning.ReduceByProductsLimbs {
		reduceSchoolbook(z, work[:2*n], consts)
	} else {
		reduceByProducts(z, work[:2*n], consts, work[2*n:], stop)
	}
}

// reduceByProducts is Montgomery's reduction in its subquadratic form. With
// q = t/m mod R, t and q*m have the same low half, and z is the difference of their
// high halves. As its low half is known, q*m is needed only modulo W-1, for some W >= R.
func reduceByProducts(z, t, consts, scratch []uint64, stop cancel.Signal) {
	n, w := len(z), cyclicLimbs(len(z))
	m, inverse := consts[2:2+w], consts[2+w:]
	q, u, rest := scratch[:w], scratch[w:2*w], scratch[2*w:]
	mulLow(q[:n], t, inverse, rest, stop)
	clear(q[n:])
	mulCyclic(u, q, m, rest, stop)

	// u is low + high*R modulo W-1, for the two halves of q*m, and low is that of t.
	// Subtracting it leaves high*R, which modulo W-1 is high rotated by n limbs.
	//
	// If high is 0, the difference must come out as 0 and not as W-1. It could be W-1
	// only for u = W-1 and low = 0. But low = 0 makes q = 0, and then u is 0 too.
	copy(q, t[:n])
	carryAround(u, addOrSub(1, u, u, q), rest)
	high := q[:n]
	copy(high[copy(high, u[n:]):], u)

	borrow := addOrSub(1, z, t[n:], high) // both are below m
	for i := range high {
		high[i] = m[i] & borrow
	}
	addOrSub(0, z, z, high)
}

// mulLow sets z to the low limbs of x*y, which have at least as many.
func mulLow(z, x, y, scratch []uint64, stop cancel.Signal) {
	n := len(z)
	if n < tuning.MulLowSplitLimbs {
		mulSchoolbook(scratch[:n+maxChunk], x[:n], y, true)
		copy(z, scratch)
		return
	}
	// Mulders' uneven split gives more of the work to Karatsuba's method.
	short := 3 * n / 8
	long := n - short
	mulKaratsuba(scratch[:2*long], x[:long], y[:long], scratch[2*long:], stop)
	copy(z, scratch)
	cross, rest := scratch[:short], scratch[short:]
	mulLow(cross, x[long:], y, rest, stop)
	addOrSub(0, z[long:], z[long:], cross)
	mulLow(cross, x, y[long:], rest, stop)
	addOrSub(0, z[long:], z[long:], cross)
}

// mulCyclic sets z = x*y mod W-1, where all have w limbs and W = 2^(64w). As in
// ones' complement, W-1 may stand for 0.
//
// For W = H², let s be the product modulo H-1, and p1 that of Karatsuba's method,
// which is the product modulo H+1. Then 2z = (1+H)*s + (1-H)*p1.
func mulCyclic(z, x, y, scratch []uint64, stop cancel.Signal) {
	w, h := len(z), len(z)/2
	a, b, rest := scratch[:w], scratch[w:2*w], scratch[2*w:]
	if w%2 == 1 || w < tuning.MulCyclicSplitLimbs {
		mulKaratsuba(scratch[:2*w], x, y, rest, stop)
		carryAround(z, addOrSub(0, z, a, b), rest)
		return
	}
	carryAround(a[:h], addOrSub(0, a[:h], x, x[h:]), b)
	carryAround(a[h:], addOrSub(0, a[h:], y, y[h:]), b)
	mulCyclic(z[:h], a[:h], a[h:], scratch[w:], stop)
	copy(z[h:], z)

	negative := mulDifferences(a, x, y, scratch[w:], stop)
	copy(b[copy(b, a[h:]):], a) // H*p1
	carryAround(z, addOrSub(negative, z, z, a)+addOrSub(1^negative, z, z, b), rest)

	lowest := z[0] // to halve is to rotate
	for i := range w - 1 {
		z[i] = z[i]>>1 | z[i+1]<<63
	}
	z[w-1] = z[w-1]>>1 | lowest<<63
}

// carryAround adds top, the word above z, to z, which modulo W-1 changes nothing.
// The whole is from -(W-1) to 2(W-1), so top is -1, 0 or 1, and no carry is left.
func carryAround(z []uint64, top uint64, scratch []uint64) {
	magnitude := scratch[:len(z)]
	clear(magnitude)
	magnitude[0] = top & 1
	addOrSub(nat.Choice(top>>63), z, z, magnitude)
}
