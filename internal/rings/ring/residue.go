package ring

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Calc works on the residues of a Ring, for one goroutine. A residue is that
// of the kernel, then the number modulo a power of two that covers 2^twos.
// Nothing here is constant time.
type Calc struct {
	ring  *Ring
	odd   kernel.Calc
	split int // where the second part starts
	arena *arena.Arena
}

// Size returns the words in a residue.
func (r *Ring) Size() int { return r.kernel.Size() + len(r.joiner) }

// Calc returns a calculator that draws on a.
func (r *Ring) Calc(a *arena.Arena) Calc {
	return Calc{ring: r, odd: r.kernel.Calc(a), split: r.kernel.Size(), arena: a}
}

// BareCalc returns a calculator for Mul, Add and Sub, if they need no scratch.
func (r *Ring) BareCalc() (Calc, bool) {
	odd, ok := r.kernel.BareCalc()
	return Calc{ring: r, odd: odd, split: r.kernel.Size()}, ok && r.twos == 0
}

// Enter sets z to the residue of the limbs x.
func (c *Calc) Enter(z, x []uint64) {
	mark := c.arena.Mark()
	if c.split > 0 {
		c.odd.Enter(z[:c.split], c.ring.oddPart(x, c.arena))
	}
	copy(z[c.split:], x)
	c.arena.Release(mark)
}

// Load is Enter but for a constant factor, which saves a product.
func (c *Calc) Load(z, x []uint64) {
	mark := c.arena.Mark()
	if c.split > 0 {
		c.odd.Load(z[:c.split], c.ring.oddPart(x, c.arena))
	}
	copy(z[c.split:], x)
	c.arena.Release(mark)
}

// Leave sets the limbs z to the value of the residue x.
func (c *Calc) Leave(z, x []uint64) { c.export(z, x, true) }

// Store undoes Load.
func (c *Calc) Store(z, x []uint64) { c.export(z, x, false) }

func (c *Calc) export(z, x []uint64, leave bool) {
	mark := c.arena.Mark()
	x = c.arena.Copy(x, len(x))
	switch {
	case c.split == 0:
		clear(z)
	case leave:
		c.odd.Leave(z, x[:c.split])
	default:
		c.odd.Store(z, x[:c.split])
	}
	c.ring.join(z, x[c.split:], c.arena)
	c.arena.Release(mark)
}

// Mul sets z = x*y, and squares if x and y are the same slice.
func (c *Calc) Mul(z, x, y []uint64) {
	n := c.split
	switch {
	case n == 0:
	case &x[0] == &y[0]:
		c.odd.Sqr(z[:n], x[:n], 1)
	default:
		c.odd.Mul(z[:n], x[:n], y[:n])
	}
	if n < len(z) {
		mark := c.arena.Mark()
		t := c.arena.TakeDirty(len(z) - n)
		nat.Mul(t, x[n:], y[n:])
		copy(z[n:], t)
		c.arena.Release(mark)
	}
}

// Add sets z = x + y.
func (c *Calc) Add(z, x, y []uint64) {
	n := c.split
	if n > 0 {
		c.odd.Add(z[:n], x[:n], y[:n])
	}
	nat.Add(z[n:], x[n:], y[n:])
}

// Sub sets z = x - y.
func (c *Calc) Sub(z, x, y []uint64) {
	n := c.split
	if n > 0 {
		c.odd.Sub(z[:n], x[:n], y[:n])
	}
	nat.Sub(z[n:], x[n:], y[n:])
}
