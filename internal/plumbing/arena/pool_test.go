package arena_test

import (
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
)

// work takes that many words, in eight pieces.
func work(words int) func() {
	return func() {
		a := arena.Get()
		defer a.Put()
		for range 8 {
			a.TakeDirty(words / 8)
		}
	}
}

func TestMemoryComesBack(t *testing.T) {
	testkit.MemoryComesBack(t, work(1<<21), work(64))
	testkit.MemoryComesBack(t, work(1<<21), work(1<<17))
}

func TestMixedWorkDoesNotAllocate(t *testing.T) {
	small, medium, large := work(64), work(1<<17), work(1<<20)
	testkit.NoAllocs(t, "mixed work", func() { small(); large(); small(); medium() })
}

func TestStackBufferDoesNotEscape(t *testing.T) {
	testkit.NoAllocs(t, "On", func() {
		var buf [16]uint64
		a := arena.On(buf[:])
		a.Take(16)
	})
}

func TestEveryBlockIsDistinctAndWiped(t *testing.T) {
	for range 2 {
		a := arena.GetSecret()
		var pieces [][]uint64
		for n := 1; n < 1<<19; n *= 3 {
			pieces = append(pieces, a.TakeDirty(n))
			copy(pieces[len(pieces)-1], slices.Repeat([]uint64{uint64(n)}, n))
		}
		for _, piece := range pieces {
			if n := uint64(len(piece)); slices.Min(piece) != n || slices.Max(piece) != n {
				t.Fatalf("the piece of %d words was overwritten", n)
			}
		}
		a.Put()
		if slices.Max(slices.Concat(pieces...)) != 0 {
			t.Fatal("a secret is left")
		}
	}
}
