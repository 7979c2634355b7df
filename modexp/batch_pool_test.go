package modexp_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
)

func TestBatchMemoryComesBack(t *testing.T) {
	batchOf := func(count int, modulusBits uint) func() {
		return func() {
			one := big.NewInt(1)
			job := modexp.Job{Z: new(big.Int), X: one, E: new(big.Int), M: new(big.Int).Lsh(one, modulusBits)}
			if err := modexp.Batch(t.Context(), slices.Repeat([]modexp.Job{job}, count)); err != nil {
				t.Fatal(err)
			}
		}
	}
	testkit.MemoryComesBack(t, batchOf(200_000, 8), batchOf(1, 8))
	testkit.MemoryComesBack(t, batchOf(255, 1<<18), batchOf(128, 8))
}
