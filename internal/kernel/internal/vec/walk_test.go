package vec_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/vec"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/word"
)

func TestWalksAndTheirTwin(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for round := range testkit.Rounds(1000) {
		modulus := g.Number(2 + round%63)
		m := modulus.SetBit(modulus, 0, 1).Uint64()
		residue := func() uint64 { return new(big.Int).Mod(g.Operand(modulus), modulus).Uint64() }
		var factors, jumps [vec.Jumps]uint64
		for i := range factors {
			factors[i], jumps[i] = max(residue(), 1), g.Number(48).Uint64()
		}
		w := vec.NewWalks(m, &factors, &jumps, round%2 == 0 && features.Present().Has(features.IFMA))
		for i := range w.Places {
			w.Places[i], w.Distances[i] = max(residue(), 1), uint64(i)
		}
		places, distances, steps, rare, want := w.Places, w.Distances, 1+g.IntN(40), uint64(1<<g.IntN(14)-1)<<g.IntN(5), 0
		for stop := false; !stop && want < steps; want++ {
			for i, x := range places {
				places[i] = word.MulMod(x, factors[x%vec.Jumps], m)
				distances[i] += jumps[x%vec.Jumps]
				stop = stop || places[i]&rare == 0
			}
		}
		if got := w.Run(steps, rare); got != want || w.Places != places || w.Distances != distances {
			t.Fatalf("modulo %#x: %d steps to %x, want %d to %x", m, got, w.Places, want, places)
		}
	}
}
