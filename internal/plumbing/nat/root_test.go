package nat_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestSquareRoot(t *testing.T) {
	g, a := fuzz.NewGenerator(1), new(arena.Arena)
	for range testkit.Rounds(3000) {
		m := g.Number(g.Width(700))
		m.Mul(m.SetBit(m, 0, 1), m)
		if g.IntN(2) == 0 { // this keeps the low bits of a square
			m.Add(m, new(big.Int).Lsh(big.NewInt(2), uint(g.IntN(m.BitLen()+2))))
		}
		want := new(big.Int).Sqrt(m)
		isSquare := new(big.Int).Mul(want, want).Cmp(m) == 0
		root, is := nat.SquareRoot(testkit.Limbs(m, nat.Limbs(m.BitLen())+g.IntN(2)), a)
		if (is == 1) != isSquare || isSquare && testkit.FromLimbs(root).Cmp(want) != 0 {
			t.Fatalf("%#x: got %x and %d, want %#x and %v", m, root, is, want, isSquare)
		}
	}
}
