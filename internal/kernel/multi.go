package kernel

import (
	"math"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// maxTableWords bounds the tables or buckets of a multi-exponentiation at 64 MiB.
const maxTableWords = 8 << 20

// MultiPower sets the residue z to the product of xs[i]^es[i], for residues xs. It
// is not constant time.
func (c *Calc) MultiPower(z []uint64, xs, es [][]uint64) {
	widest := max(bits.Len(uint(maxTableWords/c.size/max(len(xs), 1))), 1)
	expBits, straus := 0, 0.0
	for _, e := range es {
		if c.Stopped() {
			return
		}
		w := min(slidingWidth(e), widest)
		expBits, straus = max(expBits, nat.BitLen(e)), straus+float64(int(1)<<(w-1)+nat.BitLen(e)/(w+1))
	}
	bucketBits, least := 0, straus
	if expBits > maxTableWords/8 { // Straus's schedule takes a word for each bit
		least = math.Inf(1)
	}
	for w := 1; c.size<<w <= maxTableWords; w++ {
		if cost := float64(expBits/w+1) * float64(len(xs)+2<<w); cost < least {
			bucketBits, least = w, cost
		}
	}
	mark := c.arena.Mark()
	c.One(z)
	if bucketBits > 0 {
		c.pippenger(z, xs, es, expBits, bucketBits)
	} else {
		c.straus(z, xs, es, expBits, widest)
	}
	c.arena.Release(mark)
}

// straus shares the squarings among the terms, each with its own sliding windows.
func (c *Calc) straus(z []uint64, xs, es [][]uint64, expBits, widest int) {
	type term struct {
		table, entry []uint64 // its odd powers, and the one for its next window
		width, next  int
	}
	terms := make([]term, len(xs))
	// due[bit] heads the list of terms whose next window ends there, counted from 1.
	due := c.arena.Take(expBits)
	schedule := func(i, below int) {
		t := &terms[i]
		if digit, end := nextWindow(es[i], below, t.width); digit != 0 {
			t.entry, t.next, due[end] = t.table[int(digit>>1)*c.size:][:c.size], int(due[end]), uint64(i+1)
		}
	}
	for i, x := range xs {
		if c.Stopped() {
			return
		}
		terms[i].width = min(slidingWidth(es[i]), widest)
		terms[i].table = c.oddPowers(x, terms[i].width)
		schedule(i, nat.BitLen(es[i]))
	}
	for bit := expBits - 1; bit >= 0 && !c.Stopped(); bit-- {
		c.Sqr(z, z, 1)
		for link := int(due[bit]); link != 0; {
			i := link - 1
			link = terms[i].next
			c.Mul(z, z, terms[i].entry)
			schedule(i, bit)
		}
	}
}

// pippenger sorts the terms, for each window, into a bucket for each digit. Two
// running products then give every bucket its digit as a power.
func (c *Calc) pippenger(z []uint64, xs, es [][]uint64, expBits, width int) {
	buckets, running, filled := c.Take(1<<width), c.Take(1), make([]bool, 1<<width)
	bucket := func(digit int) []uint64 { return buckets[digit*c.size:][:c.size] }
	for at := (expBits - 1) / width * width; at >= 0; at -= width {
		clear(filled)
		for i, x := range xs {
			if c.Stopped() {
				return
			}
			if digit := int(nat.Window(es[i], at) & (1<<width - 1)); filled[digit] {
				c.Mul(bucket(digit), bucket(digit), x)
			} else {
				copy(bucket(digit), x)
				filled[digit] = digit != 0
			}
		}
		c.Sqr(z, z, width)
		c.One(running)
		for digit := len(filled) - 1; digit > 0; digit-- {
			if filled[digit] {
				c.Mul(running, running, bucket(digit))
			}
			c.Mul(z, z, running)
		}
	}
}
