package intpool_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/intpool"
)

// work needs a temporary of that many bits, and leaves it holding a small value.
func work(bits uint) func() {
	one := big.NewInt(1)
	return func() {
		t := intpool.Get()
		defer t.Put()
		t[2].Lsh(one, bits).SetInt64(1)
	}
}

func TestMemoryComesBack(t *testing.T) {
	testkit.MemoryComesBack(t, work(1<<27), work(64))
	testkit.MemoryComesBack(t, work(1<<27), work(1<<22))
}

func TestMixedWorkDoesNotAllocate(t *testing.T) {
	small, large := work(64), work(1<<22)
	testkit.NoAllocs(t, "mixed work", func() { small(); large(); small() })
}
