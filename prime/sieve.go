package prime

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

const sieveLimit = 1 << 16

var oddPrimes = sync.OnceValue(func() (primes []uint64) {
	var composite [sieveLimit]bool
	for p := 3; p < sieveLimit; p += 2 {
		if !composite[p] {
			primes = append(primes, uint64(p))
			for i := 3 * p; i < sieveLimit; i += 2 * p {
				composite[i] = true
			}
		}
	}
	return primes
})

// remainders yields the odd primes below limit <= sieveLimit, each with n modulo it.
func remainders(n *big.Int, limit int) iter.Seq2[uint64, uint64] {
	return func(yield func(p, r uint64) bool) {
		limbs := nat.FromBig(n, new(arena.Arena))
		end, _ := slices.BinarySearch(oddPrimes(), uint64(limit))
		// Four primes fit a word, and share one pass over n.
		for group := range slices.Chunk(oddPrimes()[:end], 4) {
			product, r := uint64(1), uint64(0)
			for _, p := range group {
				product *= p
			}
			for _, limb := range slices.Backward(limbs) {
				_, r = bits.Div64(r, limb, product)
			}
			for _, p := range group {
				if !yield(p, r%p) {
					return
				}
			}
		}
	}
}
