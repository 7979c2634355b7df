package mod64_test

import (
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/ring"
)

// BenchmarkOwnSplit shows what this package gains by not calling package ring.
func BenchmarkOwnSplit(b *testing.B) {
	e := []uint64{65537}
	b.Run("mod64", func(b *testing.B) {
		for b.Loop() {
			m := rand.Uint64() | 2
			mod64.Exp(m/3, e, m)
		}
	})
	b.Run("ring", func(b *testing.B) {
		for b.Loop() {
			a, m := arena.Get(), []uint64{rand.Uint64() | 2}
			r, z := ring.New(kernel.Word, m, a, nil), []uint64{m[0] / 3}
			r.Exp(z, z, e, a, nil)
			a.Put()
		}
	})
}
