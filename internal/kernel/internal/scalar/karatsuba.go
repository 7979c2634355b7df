//go:build (amd64 || arm64) && !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Karatsuba's method, in constant time. With x = x0 + x1*H and y = y0 + y1*H,
//
//	x*y = p0 + (p0 + p2 - p1)*H + p2*H²,
//
// where p0 = x0*y0, p2 = x1*y1 and p1 = (x1 - x0)*(y1 - y0). x and y have n limbs,
// of which x0 and y0 take n/2, rounded down. No output overlaps an input.

// karatsubaScratch returns the scratch words that a product of n limbs needs.
//
// Let K(n) be the need, and l = n - n/2 the limbs of the longer half. p0 and p2 go
// straight to the output. A level then keeps 2l words for p1, and beside them first
// the two differences, of l words each, while it recurses, and later the n+l <= 3l
// words of addMiddle. A square has one difference, and so needs no more. Hence
//
//	K(n) <= 4l + max(K(l), l),  where 4l <= 2n+2.
//
// By induction K(n) <= 4n + 4d for d levels, as (2n+2) + (4l + 4(d-1)) <= 4n + 4d.
// Each level halves n, so d is below 32.
func karatsubaScratch(n int) int { return 4*n + 4*32 }

// gaveUp looks at stop, if a product of n limbs is long enough to hide the cost of that.
func gaveUp(n int, stop cancel.Signal) bool { return n >= 128 && stop.Stopped() }

// mulKaratsuba sets t[:2n] = x*y.
func mulKaratsuba(t, x, y, scratch []uint64, stop cancel.Signal) {
	n, h := len(x), len(x)/2
	if mulBlocks(t, x, y, scratch) {
		return
	}
	if n < mulKaratsubaLimbs {
		mulSchoolbook(t, x, y, false)
		return
	}
	if gaveUp(n, stop) {
		return
	}
	mulKaratsuba(t[:2*h], x[:h], y[:h], scratch, stop)
	mulKaratsuba(t[2*h:], x[h:], y[h:], scratch, stop)
	p1, rest := scratch[:2*(n-h)], scratch[2*(n-h):]
	addMiddle(t, p1, mulDifferences(p1, x, y, rest, stop), rest)
}

// sqrKaratsuba sets t[:2n] = x*x.
func sqrKaratsuba(t, x, scratch []uint64, stop cancel.Signal) {
	n, h := len(x), len(x)/2
	if sqrBlocks(t, x, scratch) {
		return
	}
	if n < sqrKaratsubaLimbs {
		sqrSchoolbook(t, x)
		return
	}
	if gaveUp(n, stop) {
		return
	}
	sqrKaratsuba(t[:2*h], x[:h], scratch, stop)
	sqrKaratsuba(t[2*h:], x[h:], scratch, stop)
	p1, rest := scratch[:2*(n-h)], scratch[2*(n-h):]
	difference(rest[:n-h], x, p1)
	sqrKaratsuba(p1, rest[:n-h], rest[n-h:], stop)
	addMiddle(t, p1, 0, rest)
}

// mulDifferences sets p1 = |(x1 - x0)*(y1 - y0)|, and returns whether that product is negative.
func mulDifferences(p1, x, y, scratch []uint64, stop cancel.Signal) (negative nat.Choice) {
	dx, dy := scratch[:len(p1)/2], scratch[len(p1)/2:len(p1)]
	negative = difference(dx, x, p1) ^ difference(dy, y, p1)
	mulKaratsuba(p1, dx, dy, scratch[len(p1):], stop)
	return negative
}

// difference sets d, which is as long as x1, to |x1 - x0|, and returns the sign.
func difference(d, x, scratch []uint64) (negative nat.Choice) {
	h, zero := len(x)-len(d), scratch[:len(d)]
	clear(d[copy(d, x[:h]):])
	negative = nat.Choice(addOrSub(1, d, x[h:], d) & 1)
	clear(zero)
	addOrSub(negative, d, zero, d)
	return negative
}

// addMiddle turns t from p0 + p2*H² into the product.
func addMiddle(t, p1 []uint64, negative nat.Choice, scratch []uint64) {
	h := (len(t) - len(p1)) / 2
	middle := scratch[:len(t)-h]
	clear(middle[copy(middle, t[:2*h]):])
	// The middle term is x0*y1 + x1*y0, so the word above low comes to 0 or 1.
	low := middle[:len(p1)]
	middle[len(low)] = addOrSub(0, low, low, t[2*h:]) + addOrSub(1^negative, low, low, p1)
	addOrSub(0, t[h:], t[h:], middle)
}

// maxAddLimbs bounds a call of addOrSubWords, which cannot be preempted, to well under
// 100 µs. Longer sums run in Go, and are a negligible part of products so long.
const maxAddLimbs = 1 << 15

// addOrSub sets z = x + y, or x - y if minus is 1, and returns the word above z: the carry, or the
// borrow as -1. z is not empty. Its twin is nat.AddOrSub.
func addOrSub(minus nat.Choice, z, x, y []uint64) uint64 {
	if len(z) > maxAddLimbs {
		return nat.AddOrSub(minus, z, x, y)
	}
	_, _ = x[len(z)-1], y[len(z)-1]
	return addOrSubWords(&z[0], &x[0], &y[0], len(z), uint64(minus))
}
