package kernel

// This file is exponentiation by fixed windows, whose steps do not depend on the
// exponent. That is what secrets need, and also lanes, which move in lockstep.

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// PowerConstTime sets the residue z to x^e in constant time. There is an e for each
// lane, and all are below 2^expBits.
func (c *Calc) PowerConstTime(z, x []uint64, expBits int, es ...[]uint64) {
	w := windowing{expBits: expBits, setBits: expBits, widest: tuning.MaxFixedWindow}
	w.scanEntries = tuning.ScanEntries + tuning.ScanEntriesPerLimb*nat.Limbs(c.bits)
	if c.interleaved() {
		w.widest-- // their tables leave the first cache sooner
	}
	c.fixedWindows(z, x, es, expBits, w.width(), true)
}

// powerInLanes is PowerConstTime for public exponents, in a family with lanes. They
// cannot use sliding windows, since all have to multiply at the same moments.
func (c *Calc) powerInLanes(z, x []uint64, es [][]uint64) {
	w := windowing{widest: tuning.MaxFixedWindow}
	if c.digits < tuning.LaneDigitsForWideTable {
		w.widest--
	}
	for _, e := range es {
		w.expBits = max(w.expBits, nat.BitLen(e))
	}
	for i := range nat.Limbs(w.expBits) {
		var inAnyLane uint64
		for _, e := range es {
			inAnyLane |= nat.Window(e, 64*i)
		}
		w.setBits += bits.OnesCount64(inAnyLane)
	}
	c.fixedWindows(z, x, es, w.expBits, w.width(), false)
}

// fixedWindows goes through the exponents from the top, width bits at a time. Unless
// they are secret, it reads only the entries that it needs, and skips the product for
// a window that is 0 in every lane.
func (c *Calc) fixedWindows(z, x []uint64, es [][]uint64, expBits, width int, secret bool) {
	mark := c.arena.Mark()
	table, entry, exponents := c.allPowers(x, width), c.Take(1), c.interleave(es, expBits)
	lookUp := func(z []uint64, at int) (needed bool) {
		var entries [MaxLanes]uint64
		anyBits := exponents.windows(&entries, at, width)
		if secret {
			c.scan(z, table, width, &entries)
			return true
		}
		c.gather(z, table, &entries)
		return anyBits != 0
	}

	top := 0 // found by sums, as constant-time code must hold no division
	for top+width < expBits {
		top += width
	}
	lookUp(z, top)
	for at := top - width; at >= 0 && !c.Stopped(); at -= width {
		if c.narrow(at); lookUp(entry, at) {
			c.SqrMul(z, entry, width)
		} else {
			c.Sqr(z, z, width)
		}
	}
	c.arena.Release(mark)
}

// allPowers returns the table whose entry i is x^i, for i below 2^width.
func (c *Calc) allPowers(x []uint64, width int) []uint64 {
	n, table := c.size, c.Take(1<<width)
	c.One(table[:n])
	copy(table[n:], x)
	for i := 2; i < 1<<width; i += 2 {
		c.Sqr(table[i*n:][:n], table[i/2*n:][:n], 1)
		c.Mul(table[(i+1)*n:][:n], table[i*n:][:n], table[n:2*n])
	}
	return table
}

// interleaved is an exponent for each lane: limb i of lane j is limbs[i*lanes+j]. Zeros
// follow the top limbs, so that a window can always read two.
type interleaved struct {
	limbs []uint64
	lanes int
	scale uint64 // turns a window into what scan takes for its entry
}

func (c *Calc) interleave(es [][]uint64, expBits int) interleaved {
	n, lanes := nat.Limbs(expBits), c.lanes
	limbs := c.arena.Take(lanes * (n + 2))
	for lane, e := range es {
		for i, limb := range e[:min(len(e), n)] {
			limbs[i*lanes+lane] = limb
		}
	}
	if c.interleaved() {
		return interleaved{limbs, lanes, uint64(c.size)}
	}
	return interleaved{limbs, lanes, 1}
}

// windows sets z to each lane's entry for the width bits from bit at up, and returns
// them ORed together.
func (e *interleaved) windows(z *[MaxLanes]uint64, at, width int) (anyBits uint64) {
	low := e.limbs[at>>6*e.lanes:]
	high, shift, mask := low[e.lanes:][:e.lanes], uint(at)&63, uint64(1)<<(width&63)-1
	low = low[:len(high)]
	for lane := range z[:len(high)] {
		z[lane] = (low[lane]>>shift | high[lane]<<1<<(63-shift)) & mask * e.scale
		anyBits |= z[lane]
	}
	return anyBits
}
