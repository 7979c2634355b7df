package kernel

import (
	"math/bits"

	"github.com/modarith/modarith/internal/nat"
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

func (c *Calc) slidingWindows(z, x, e []uint64) {
	mark, n, width := c.arena.Mark(), c.size, windowWidth(e)

	// Entry i is x^(2i+1).
	table := c.Take(1 << (width - 1))
	copy(table, x)
	if width > 1 {
		c.Sqr(z, x, 1)
		for at := n; at < len(table); at += n {
			c.Mul(table[at:at+n], table[at-n:at], z)
		}
	}

	// z is x to the power of the bits of e from left up.
	left := nat.BitLen(e)
	for first := true; left > 0 && (c.Done == nil || !c.Stopped()); first = false {
		ahead := bitsBelow(e, left)
		zeros := min(bits.LeadingZeros64(ahead), left)
		if zeros > 64-width || zeros == left { // the next window is not all in sight
			c.Sqr(z, z, zeros)
			left -= zeros
			continue
		}
		digit := ahead << zeros >> (64 - width)
		unused := bits.TrailingZeros64(digit)
		entry := table[int(digit>>unused>>1)*n:][:n]
		left -= zeros + width - unused
		if first {
			copy(z, entry)
		} else {
			c.SqrMul(z, entry, zeros+width-unused)
		}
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
