package gcd

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A jacobi follows the Jacobi symbol through Euclid's algorithm on (a, b), from the low
// bits of the numbers and of the quotients alone. The idea is Schönhage's, as given by
// Möller in "Efficient computation of the Jacobi symbol" (2010).
//
// One of a and b is the denominator, and is odd. A step replaces a by a - q*b >= 0:
//
//   - If b is the denominator, (a/b) does not change.
//   - If a is, and b is odd too, reciprocity first makes b the denominator. That turns the
//     sign if both are 3 mod 4.
//   - If a is, and b is a multiple of 4, (b/a) depends only on a mod b, and does not change.
//   - If a is, and b is 2 mod 4, taking b from a once turns the sign if a was 3 mod 4, as
//     the laws for (2/a) and for reciprocity show together. It also changes a mod 4. So
//     taking it q times turns the sign q*(a-1)/2 + q*(q-1)/2 times.
//
// Nothing there needs q to be Euclid's own quotient, so it holds for Lehmer's steps too.
type jacobi struct {
	a, b     uint64 // only their low two bits count
	aIsBelow uint64 // 1 if a is the denominator, and 0 if b is
	turns    uint64 // of the sign; only the low bit counts
}

// step takes (a, b) to (b, a - q*b).
func (j *jacobi) step(q uint64) {
	a, b := j.a, j.b
	ifOdd, ifEven := a>>1, q&(a>>1)^q>>1
	j.turns ^= j.aIsBelow & (b >> 1) & (b&ifOdd | ^b&ifEven)
	j.a, j.b, j.aIsBelow = b, a-q*b, 1^j.aIsBelow&^b
}

// swap takes (a, b) to (b, a). It does nothing if j is nil.
func (j *jacobi) swap() {
	if j != nil {
		j.a, j.b, j.aIsBelow = j.b, j.a, 1^j.aIsBelow
	}
}

// symbol returns the result once the steps have come to the gcd. If that is 1, what is
// left is (k/1) or (1/k), and both are 1.
func (j *jacobi) symbol(coprime bool) int {
	if !coprime {
		return 0
	}
	return 1 - 2*int(j.turns&1)
}

// JacobiWord returns the Jacobi symbol (x/m), for odd m.
func JacobiWord(x, m uint64) int {
	j, g := jacobi{a: m, b: x, aIsBelow: 1}, m
	if x != 0 {
		_, _, g = euclid(m, x, 1, &j)
	}
	return j.symbol(g == 1)
}

// Jacobi returns the Jacobi symbol (x/m), for x < m and an odd m with no leading zero limb. x
// has as many limbs as m.
func Jacobi(x, m []uint64, scratch *arena.Arena, stop cancel.Signal) int {
	mark := scratch.Mark()
	j, g := jacobi{a: m[0], b: x[0], aIsBelow: 1}, scratch.TakeDirty(len(m))
	reduce(g, nil, x, m, &j, scratch, stop)
	coprime := nat.IsWord(g, 1) == 1
	scratch.Release(mark)
	return j.symbol(coprime)
}
