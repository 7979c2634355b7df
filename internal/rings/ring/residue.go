package ring

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
)

// Residues works on the residues of a Ring, for one goroutine. A residue is that of the
// odd part, and then that of the power of two. Nothing here is constant time.
type Residues struct {
	ring  *Ring
	calcs [2]kernel.Calc
	arena *arena.Arena
}

// Size returns the words in a residue.
func (r *Ring) Size() int { return r.parts[Odd].Size() + r.parts[Low].Size() }

// Residues returns a calculator for them that draws on a.
func (r *Ring) Residues(a *arena.Arena) (c Residues) {
	c.ring, c.arena = r, a
	for _, p := range r.active() {
		c.calcs[p] = r.parts[p].Calc(a, nil)
	}
	return c
}

// BareCalc returns the kernel's own calculator, if the modulus is not split and its Mul,
// Sqr, Add and Sub need no scratch. It takes the Ring's residues.
func (r *Ring) BareCalc() (kernel.Calc, bool) {
	c, ok := r.parts[Odd].BareCalc()
	return c, ok && r.twos == 0 && c.Size() > 0
}

// of returns the words of the residue x that belong to the part p.
func (c *Residues) of(p Part, x []uint64) []uint64 {
	if p == Odd {
		return x[:c.ring.parts[Odd].Size()]
	}
	return x[c.ring.parts[Odd].Size():]
}

// Enter sets z to the residue of the limbs x.
func (c *Residues) Enter(z, x []uint64) { c.load(z, x, true) }

// Load sets z to the residue of x/R, which unlike Enter takes no product. R is the
// factor of Montgomery form.
func (c *Residues) Load(z, x []uint64) { c.load(z, x, false) }

func (c *Residues) load(z, x []uint64, enter bool) {
	mark := c.arena.Mark()
	for _, p := range c.ring.active() {
		if part := c.ring.Project(p, x, c.arena, nil); enter {
			c.calcs[p].Enter(c.of(p, z), part)
		} else {
			c.calcs[p].Load(c.of(p, z), part)
		}
	}
	c.arena.Release(mark)
}

// Leave sets the limbs z to the value of the residue x.
func (c *Residues) Leave(z, x []uint64) { c.store(z, x, true) }

// Store sets the limbs z to the value of the residue x times R, which undoes Load.
func (c *Residues) Store(z, x []uint64) { c.store(z, x, false) }

func (c *Residues) store(z, x []uint64, leave bool) {
	mark := c.arena.Mark()
	out := c.ring.resultsFor(z, c.arena)
	for _, p := range c.ring.active() {
		if part := c.of(p, x); leave {
			c.calcs[p].Leave(out[p], part)
		} else {
			c.calcs[p].Store(out[p], c.arena.Copy(part, len(part)))
		}
	}
	c.ring.join(&out, c.arena, nil)
	c.arena.Release(mark)
}

// Apply sets z = x op y.
func (c *Residues) Apply(op kernel.Op, z, x, y []uint64) {
	for _, p := range c.ring.active() {
		c.calcs[p].Apply(op, c.of(p, z), c.of(p, x), c.of(p, y))
	}
}
