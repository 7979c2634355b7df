package arena

import (
	"slices"
	"testing"
)

func TestSecretArenaIsWiped(t *testing.T) {
	for range 2 { // first from the heap, then from the grown buffer
		a := GetSecret()
		mark := a.Mark()
		blocks := [][]uint64{a.Take(3), a.TakeAligned(100), a.TakeDirty(5000)}
		for _, block := range blocks {
			for i := range block {
				block[i] = 42
			}
		}
		a.Release(mark)
		a.Put()
		if slices.Contains(slices.Concat(blocks...), 42) {
			t.Fatal("a secret is left")
		}
	}
}
