package lanes_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
)

func TestAgainstPortableTwin(t *testing.T) {
	if !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	g := fuzz.NewGenerator(1)
	for bits := 50; bits <= lanes.MaxBits+2*52; bits += 52 {
		n := lanes.Digits(bits)
		if lanes.Digits(bits+52) == n {
			continue
		}
		for round := range testkit.Rounds(1 + 3000/(n*n)) {
			cases := make([]lanes.Case, lanes.Count)
			for i := range cases {
				m := g.Number(bits - g.IntN(2)*g.IntN(bits))
				twice := new(big.Int).Lsh(m.SetBit(m, 0, 1), 1)
				operand := func() []uint64 { return testkit.Limbs(new(big.Int).Mod(g.Operand(twice), twice), n) }
				cases[i] = lanes.Case{X: operand(), Y: operand(), M: testkit.Limbs(m, n)}
			}
			got, want := lanes.Products(cases, n, func(x []uint64) []uint64 { return testkit.Guarded(t, x, round%2 == 1) })
			if !slices.Equal(got, want) {
				t.Fatalf("%d digits, %x:\n got %x\nwant %x", n, cases, got, want)
			}
		}
	}
}
