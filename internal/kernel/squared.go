package kernel

// This file is what the families for square moduli share.
//
// A residue modulo m = n² is two halves, x0 and x1, which stand for x0 - x1*n. R is that of the root
// n. A product never needs x1*y1, which is a multiple of n². Let z0 be the usual Montgomery product
// of x0 and y0 modulo n, and keep its quotient q, so that x0*y0 = z0*R - q*n. Then
//
//	x*y = x0*y0 - (x0*y1 + x1*y0)*n = z0*R - (x0*y1 + x1*y0 + q)*n  mod n².
//
// The factor of n matters only modulo n, so a second reduction divides it by R:
//
//	z1 = (x0*y1 + x1*y0 + q)/R mod n.
//
// Counted in products of n's size, a square takes 3.5 and a product 5, where on the whole of m they
// take 6 and 8. The minus sign in a residue is what makes q a term to add, so nothing goes negative.
//
// These families have Mul, Sqr, SqrMul, One, the ways to enter and leave, and the powers. They
// have no sums.

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// rootBits bounds the length of the root of a square of that many bits.
func rootBits(bits int) int { return (bits + 1) / 2 }

// NewSquare prepares m = root², which is odd and below 2^bits, for a family from Family.Squared. The
// root has just the limbs for half those bits. Unless they are public, it is constant time. The
// result refers to m, to root and to memory from a.
func NewSquare(f Family, m, root []uint64, bits int, public bool, a *arena.Arena) Modulus {
	k := layOut(f, m, bits, a)
	k.root = root
	k.setConsts(a, nil)
	mark := a.Mark()
	c := Calc{Modulus: &k, arena: a, Public: public}
	c.loadHalves(k.rr, powerOfTwo(2*k.rBits(), a))
	a.Release(mark)
	return k
}

func powerOfTwo(k int, a *arena.Arena) []uint64 {
	x := a.Take(k>>6 + 1)
	x[k>>6] = 1 << (k & 63)
	return x
}

// setMinusR sets z to -R modulo the root, in constant time.
func (k *Modulus) setMinusR(z []uint64, a *arena.Arena) {
	mark := a.Mark()
	_, r := nat.SecretDivRemShort(powerOfTwo(k.rBits(), a), k.root, a)
	nat.Sub(z, k.root, r) // r is not 0, as the root is odd and above 1
	a.Release(mark)
}

// divide returns the quotient and remainder of x by the root, in constant time unless c is Public.
func (c *Calc) divide(x, root []uint64) (q, r []uint64) {
	switch {
	case len(x) < len(root): // the top limb of the root is not 0
		return nil, c.arena.Copy(x, len(root))
	case !c.Public:
		return nat.SecretDivRemShort(x, root, c.arena)
	}
	q, r = c.arena.TakeDirty(len(x)-len(root)+1), c.arena.TakeDirty(len(root))
	nat.QuoRem(q, r, x, root, c.arena, c.Stop)
	return q, r
}

// halvesOf returns the two halves for the limbs x, of any length. Both are below the root.
func (c *Calc) halvesOf(x, root []uint64) (first, second []uint64) {
	quotient, first := c.divide(x, root)
	_, second = c.divide(quotient, root)
	nat.SubMod(second, c.arena.Take(len(root)), second, root)
	return first, second
}

// loadHalves sets the residue z to the two halves for the limbs x, of any length.
func (c *Calc) loadHalves(z, x []uint64) {
	mark, half := c.arena.Mark(), c.size/2
	first, second := c.halvesOf(x, c.root)
	c.loadDigits(z[:half], first)
	c.loadDigits(z[half:], second)
	c.arena.Release(mark)
}

// joinHalves sets the limbs z to x0 - x1*root mod m, for that lane of the residue x. No family lets
// x0 reach twice the root, nor x1 three times.
func (c *Calc) joinHalves(z, x []uint64, lane int, root, m []uint64) {
	// A limb more than the root has holds those bounds.
	mark, n := c.arena.Mark(), len(root)+1
	first, second, wideRoot := c.arena.Take(n), c.arena.Take(n), c.arena.Copy(root, n)
	if half := c.size / 2; c.onVectors() {
		c.storeLane(first, x[:half], lane)
		c.storeLane(second, x[half:], lane)
	} else {
		copy(first, x[:half])
		copy(second, x[half:])
	}
	nat.ReduceOnce(second, second, 0, wideRoot)
	nat.ReduceOnce(second, second, 0, wideRoot)
	nat.SubMod(second, c.arena.Take(n), second, wideRoot)

	// The sum is below 2*root + (root-1)*root = m + root.
	sum := c.arena.TakeDirty(2 * n)
	nat.Product(sum, second, wideRoot)
	nat.AddUneven(sum, sum, first)
	nat.ReduceOnce(sum, sum, 0, c.arena.Copy(m, 2*n))
	clear(z[copy(z, sum):])
	c.arena.Release(mark)
}

// expSquaresInLanes is ExpLanes for a family that serves only squares.
func expSquaresInLanes(f Family, jobs []Job, widest int, a *arena.Arena, stop cancel.Signal) {
	mark := a.Mark()
	k := newLanes(f, jobs, widest, a)
	c := k.laneCalc(a, stop)
	c.Public = true
	x, one, rr := c.Take(1), c.Take(1), powerOfTwo(2*k.rBits(), a)
	clear(x)
	var es [MaxLanes][]uint64
	for lane, job := range jobs {
		load := func(z, x []uint64) {
			first, second := c.halvesOf(x, job.Root)
			k.loadLane(z, lane, first)
			k.loadLane(z[k.size/2:], lane, second)
		}
		load(k.rr, rr)
		load(x, job.X)
		es[lane] = job.E
	}
	c.Mul(x, x, k.rr)
	c.powerInLanes(x, x, es[:len(jobs)])
	c.plainOne(one)
	c.Mul(x, x, one)
	for lane, job := range jobs {
		c.joinHalves(job.Z, x, lane, job.Root, job.M)
	}
	a.Release(mark)
}
