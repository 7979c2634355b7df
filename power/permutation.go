package power

import (
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// Permutation returns p applied k times, where p takes i to p[i]. A negative k
// applies the inverse. It takes time linear in len(p).
func Permutation(p []int, k *big.Int) ([]int, error) {
	if k == nil {
		return nil, errs.ErrNil
	}
	pending := make([]bool, len(p))
	for i, to := range p {
		if to < 0 || to >= len(p) {
			return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("not a permutation: the entry at index %d is out of range", i))
		} else if pending[to] {
			return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("not a permutation: the entry at index %d is a repeat", i))
		}
		pending[to] = true
	}
	result, shifts := make([]int, len(p)), map[int]int{} // k modulo each length of cycle
	var cycle []int
	for start := range p {
		cycle = cycle[:0]
		for i := start; pending[i]; i = p[i] {
			cycle, pending[i] = append(cycle, i), false
		}
		n := len(cycle)
		shift, known := shifts[n]
		if !known && n > 0 {
			shift = int(new(big.Int).Mod(k, big.NewInt(int64(n))).Int64())
			shifts[n] = shift
		}
		for at, i := range cycle {
			result[i] = cycle[(at+shift)%n]
		}
	}
	return result, nil
}
