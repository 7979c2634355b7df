//go:build (amd64 || arm64) && !purego

package scalar_test

import (
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestAddOrSub(t *testing.T) {
	if !fastpath.ADX.Available() && !fastpath.ARM64.Available() {
		t.Skip("no such assembly runs here")
	}
	g := fuzz.NewGenerator(3)
	for round := range 1000 {
		n, minus := 1+g.IntN(26), nat.Choice(g.IntN(2))
		number := func() []uint64 { return testkit.Guarded(t, testkit.Limbs(g.Number(64*n-g.IntN(2)), n), round%2 == 0) }
		x, y, got, want := number(), number(), number(), number()
		if scalar.AddOrSub(minus, got, x, y) != nat.AddOrSub(minus, want, x, y) || !slices.Equal(got, want) {
			t.Fatalf("%x and %x, minus %d: got %x, want %x", x, y, minus, got, want)
		}
	}
}

// Halves and quarters that are equal, 0 or all ones reach what random limbs do not:
// differences of 0, carries that go all the way round, and both forms of a cyclic 0.
func TestRegularHalves(t *testing.T) {
	if !fastpath.ADX.Available() && !fastpath.ARM64.Available() {
		t.Skip("no such assembly runs here")
	}
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(4000) {
		n := []int{48, 97, 152, 153, 159, 192, 256}[g.IntN(7)]
		number := func() []uint64 {
			x := make([]uint64, n)
			for block := range slices.Chunk(x, (n+7)&^7>>g.IntN(4)) {
				fill := -uint64(g.IntN(2))
				for i := range block {
					block[i] = fill
				}
				block[0] ^= uint64(g.IntN(4) / 3)
			}
			return x
		}
		m, x, y := number(), number(), number()
		m[0] |= 1
		if nat.Cmp(x, m) >= 0 {
			x = slices.Clone(m)
			x[0]--
		}
		checkAgainstTwin(t, x, y, m, slices.Clone)
	}
}
