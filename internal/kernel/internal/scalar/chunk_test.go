//go:build (amd64 || arm64) && !purego

package scalar_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Whole products use each width of chunk with only a few lengths, which leaves some ends of its
// loop unvisited. This runs every width on every length.
func TestChunksAgainstPortableTwin(t *testing.T) {
	if !fastpath.ADX.Available() && !fastpath.ARM64.Available() {
		t.Skip("no such assembly runs here")
	}
	g := fuzz.NewGenerator(5)
	for width, kernels := range scalar.Chunks {
		for n := width; n < width+18; n++ {
			for range testkit.Rounds(100) {
				words := func(count int) []uint64 { return testkit.Limbs(g.Number(64*count), count) }
				x, y, before := words(n), words(width), words(n+width)
				check := func(what string, got []uint64, want *big.Int) {
					if testkit.FromLimbs(got).Cmp(want) != 0 {
						t.Fatalf("%s%d for t = %x, x = %x, y = %x: got %x, want %x", what, width, before, x, y, got, want)
					}
				}
				addRow := func(sum, x []uint64, digit uint64) {
					var carry uint64
					for i := range sum {
						carry, sum[i] = nat.MulAdd(nat.At(x, i), digit, sum[i], carry)
					}
				}
				start := func(kept int) (got, want []uint64) {
					want = make([]uint64, n+width+1)
					copy(want, before[:kept])
					return append([]uint64(nil), before...), want
				}

				got, want := start(n)
				kernels.Mul(&got[0], &x[0], &y[0], n)
				for i, digit := range y {
					addRow(want[i:], x, digit)
				}
				check("mulChunk", got, testkit.FromLimbs(want))

				got, want = start(n)
				kernels.Cross(&got[0], &x[0], n)
				for i, digit := range x[:width] {
					addRow(want[2*i+1:], x[i+1:], digit)
				}
				check("crossChunk", got, testkit.FromLimbs(want))

				x[0] |= 1
				consts, carry := make([]uint64, scalar.ConstsSize(n)), y[0]&1
				scalar.SetConsts(consts, x, nil)
				got, want = start(n + width)
				got = append(got, 0)
				got[n+width] = kernels.Reduce(&got[0], &consts[0], n, carry)
				nat.AddWord(want[n:], carry)
				for i := range width {
					q := want[i] * consts[0]
					addRow(want[i:], x, q)
					want[i] = q
				}
				check("reduceChunk", got, testkit.FromLimbs(want))
			}
		}
	}
}
