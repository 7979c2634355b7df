package kernel

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/route"
)

// Exp sets the limbs z to x^e, for limbs x < m and m > 1. It is not constant time.
func (c *Calc) Exp(z, x, e []uint64) {
	mark := c.arena.Mark()
	t := c.Take(1)
	c.Enter(t, x)
	switch e = nat.Trim(e); {
	case len(e) == 1 && e[0]&1 == 1 && e[0] > 1 && windowWidth(e) == 1:
		// The last factor, left plain, also takes the power out of Montgomery form.
		c.Power(t, t, []uint64{e[0] - 1})
		c.MulLeave(z, t, x)
	case len(e) == 1 && e[0] == 2:
		c.MulLeave(z, t, x)
	default:
		c.Power(t, t, e)
		c.Leave(z, t)
	}
	c.arena.Release(mark)
}

// Power sets the residue z to x^e, for m > 1. It is not constant time.
func (c *Calc) Power(z, x, e []uint64) {
	e = nat.Trim(e)
	switch {
	case len(e) == 0:
		c.One(z)
	case c.path == route.Word:
		m := c.word()
		z[0] = m.Power(m.Mul(c.rr[0], 1), x[0], e)
	default:
		c.slidingWindows(z, x, e)
	}
}

// windowWidth returns the width that takes the fewest products: 2^(w-1) for the
// table and one for every w+1 bits, or at width 1 just one for every set bit.
func windowWidth(e []uint64) int {
	const widest = 7 // a wider table would save under 1%, and leave the L1 cache
	n, best, least := nat.BitLen(e), 1, 0
	for _, limb := range e {
		least += bits.OnesCount64(limb)
	}
	for w := 2; w <= widest && 1<<(w-1) < least; w++ {
		if cost := 1<<(w-1) + int(uint32(n)/uint32(w+1)); cost < least {
			best, least = w, cost
		}
	}
	return best
}

// oddPowers returns the table whose entry i is x^(2i+1), for windows of that width.
func (c *Calc) oddPowers(x []uint64, width int) []uint64 {
	n, table, square := c.size, c.Take(1<<(width-1)), c.Take(1)
	copy(table, x)
	if width > 1 {
		c.Sqr(square, x, 1)
		for at := n; at < len(table); at += n {
			c.Mul(table[at:at+n], table[at-n:at], square)
		}
	}
	return table
}

// nextWindow returns the highest window of e under the bit below: an odd digit of
// up to width bits, and the place of its lowest bit. If there is none, both are 0.
func nextWindow(e []uint64, below, width int) (digit uint64, end int) {
	for below > 0 {
		ahead := bitsBelow(e, below)
		zeros := bits.LeadingZeros64(ahead)
		if below -= zeros; zeros <= 64-width { // the whole window is in sight
			digit = ahead << (zeros & 63) >> ((64 - width) & 63)
			unused := bits.TrailingZeros64(digit)
			return digit >> (unused & 63), below - width + unused
		}
	}
	return 0, 0
}

func (c *Calc) slidingWindows(z, x, e []uint64) {
	mark, n, width := c.arena.Mark(), c.size, windowWidth(e)
	table := c.oddPowers(x, width)

	// z is x to the power of the bits of e from left up.
	digit, left := nextWindow(e, nat.BitLen(e), width)
	copy(z, table[int(digit>>1)*n:][:n])
	for left > 0 && !c.Stopped() {
		digit, end := nextWindow(e, left, width)
		if digit == 0 {
			c.Sqr(z, z, left)
		} else {
			c.SqrMul(z, table[int(digit>>1)*n:][:n], left-end)
		}
		left = end
	}
	c.arena.Release(mark)
}

// bitsBelow returns the 64 bits of e under bit end > 0, with zeros under bit 0.
func bitsBelow(e []uint64, end int) uint64 {
	if end < 64 {
		return e[0] << (64 - end)
	}
	return nat.Window(e, end-64)
}
