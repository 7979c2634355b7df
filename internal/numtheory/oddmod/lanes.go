package oddmod

import (
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
)

// Lanes is arithmetic modulo an odd number on residues that each hold as many numbers as the CPU
// can multiply at once, which may be one. Like a Ring it is for one goroutine, its results mean
// nothing once it is stopped, and its residues last until Close.
type Lanes struct {
	kernel.Uniform
	Scratch *arena.Arena
	limbs   []uint64 // of the modulus
}

func familyFor(n *big.Int) kernel.Family {
	p := plan.ForBig(n)
	if p.Lanes != kernel.None {
		return p.Lanes
	}
	return p.Kernel
}

// CountLanes returns how many lanes NewLanes gives for n.
func CountLanes(n *big.Int) int { return familyFor(n).Describe().Lanes }

// NewLanes prepares the odd n > 1, which it keeps. The caller must Close the result.
func NewLanes(n *big.Int, stop cancel.Signal) *Lanes {
	l := &Lanes{Scratch: arena.Get()}
	l.limbs = nat.View(n, l.Scratch)
	l.Uniform = kernel.NewUniform(familyFor(n), l.limbs, l.Scratch, stop)
	return l
}

// Close frees the residues.
func (l *Lanes) Close() { l.Scratch.Put() }

// ResidueOf returns a residue with xs[i] in lane i, or if there is only one x, with that in
// every lane.
func (l *Lanes) ResidueOf(xs ...*big.Int) []uint64 {
	limbs := make([][]uint64, l.Lanes())
	for lane := range limbs {
		limbs[lane] = ring.ReduceBig(xs[lane%len(xs)], l.limbs, l.Scratch, l.Stop)
	}
	return l.Residue(limbs)
}

// Ints returns the value in each lane of x.
func (l *Lanes) Ints(x []uint64) []*big.Int {
	mark := l.Scratch.Mark()
	defer l.Scratch.Release(mark)
	ints := make([]*big.Int, l.Lanes())
	for lane, limbs := range l.Values(x) {
		ints[lane] = nat.ToBig(new(big.Int), limbs)
	}
	return ints
}
