package vec

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/word"
)

// The size of a Walks.
const (
	Walkers = 32
	Jumps   = 16
)

// Walks is random walks modulo an odd word, for Pollard's searches. A step multiplies a place
// by the factor whose number is in its low four bits, and adds that factor's jump to a distance.
type Walks struct {
	Places    [Walkers]uint64 // below the modulus
	Distances [Walkers]uint64

	m     word.Montgomery
	ifma  bool
	table [3 * Jumps]uint64 // each factor times R mod m; that over m, mod R; its jump
}

// NewWalks takes factors below m.
func NewWalks(m uint64, factors, jumps *[Jumps]uint64, hasIFMA bool) *Walks {
	w := &Walks{m: word.NewMontgomery(m), ifma: hasIFMA && bits.Len64(m) <= digitBits}
	r := -m % m
	if w.ifma {
		r = 1 << digitBits % m
	}
	for i, factor := range factors {
		w.table[i] = word.MulMod(factor, r, m)
		w.table[Jumps+i], w.table[2*Jumps+i] = w.table[i]*w.m.Inv, jumps[i]
	}
	return w
}

// Run takes 1 to 4096 steps of every walk, and returns how many. It stops after the first on
// which a place has none of the bits of rare.
func (w *Walks) Run(steps int, rare uint64) int {
	if w.ifma {
		return steps - walk(w, steps, rare)
	}
	for taken, m := 1, w.m.M; ; taken++ {
		least := rare
		for i, x := range &w.Places {
			j := x % Jumps
			qm, _ := bits.Mul64(x*w.table[Jumps+j], m)
			hi, _ := bits.Mul64(x, w.table[j])
			x, borrow := bits.Sub64(hi, qm, 0)
			x += m & -borrow
			w.Places[i], least = x, min(least, x&rare)
			w.Distances[i] += w.table[2*Jumps+j]
		}
		if least == 0 || taken == steps {
			return taken
		}
	}
}
