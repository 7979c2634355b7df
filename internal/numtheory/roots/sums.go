package roots

// By the Chinese remainder theorem, a root is a sum of one term for each prime power, modulo the
// period. This file finds the least such sums by meeting in the middle. It stores the sums over
// half of the prime powers, sorted. Then it streams through the sums over the other half, and
// for each looks up the few stored ones that bring it just past a multiple of the period.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// maxStoredBytes bounds the memory of the stored half of the sums.
const maxStoredBytes = 128 << 20

// halve divides the sets, which come largest first, into those whose sums are stored and those
// that are streamed. The stored sums number at most the square root of the count of all roots,
// and fit maxStoredBytes. logStored is the logarithm of their number, to the base 2.
func halve(sets []rootSet, period *big.Int) (stored, streamed []rootSet, logStored float64) {
	room := 0.0
	for _, s := range sets {
		room += long.Log2(s.count) / 2
	}
	room = min(room, math.Log2(maxStoredBytes/float64(period.BitLen()/8+80)))
	for _, s := range sets {
		if size := long.Log2(s.count); logStored+size <= room {
			stored, logStored = append(stored, s), logStored+size
		} else {
			streamed = append(streamed, s)
		}
	}
	return stored, streamed, logStored
}

// A term stands for the count numbers first * turn^i. Each is a root modulo one prime power, and
// 0 modulo the others.
type term struct {
	first, turn, count *big.Int
}

func termsOf(ctx context.Context, sets []rootSet, period units.Mod) (terms []term) {
	for _, s := range sets {
		root, turn := s.solve(ctx)
		if cancel.Err(ctx) != nil {
			return nil
		}
		others := long.Quo(new(big.Int), period.M, s.period, period.Stop)
		own := units.Mod{M: s.period, Stop: period.Stop}
		terms = append(terms, term{period.Mul(others, own.Mul(root, own.Inverse(others))), turn, s.count})
	}
	return terms
}

// eachSum calls visit with each value, modulo the period, of sum plus one number from every
// term.
func eachSum(sum *big.Int, terms []term, period units.Mod, visit func(*big.Int)) {
	if len(terms) == 0 {
		visit(sum)
		return
	}
	t, one := terms[0], big.NewInt(1)
	for x, left := t.first, new(big.Int).Set(t.count); left.Sign() > 0 && !period.Stop.Stopped(); left.Sub(left, one) {
		next := new(big.Int).Add(sum, x)
		if next.Cmp(period.M) >= 0 {
			next.Sub(next, period.M)
		}
		eachSum(next, terms[1:], period, visit)
		x = period.Mul(x, t.turn)
	}
}

// leastSums returns the least roots below the period in rising order, up to limit of them.
func leastSums(ctx context.Context, stored, streamed []rootSet, period *big.Int, limit int) (least []*big.Int) {
	mod := units.Mod{M: period, Stop: ctx.Done()}
	var table []*big.Int
	eachSum(new(big.Int), termsOf(ctx, stored, mod), mod, func(x *big.Int) { table = append(table, x) })
	cancel.SortFunc(table, (*big.Int).Cmp, mod.Stop)

	// Only a root below cutOff can be among the least. The list is cut back when it has doubled.
	cutOff, gap, root := period, new(big.Int), new(big.Int)
	cutBack := func() {
		cancel.SortFunc(least, (*big.Int).Cmp, mod.Stop)
		if len(least) >= limit {
			least = least[:limit]
			cutOff = least[limit-1]
		}
	}
	eachSum(new(big.Int), termsOf(ctx, streamed, mod), mod, func(x *big.Int) {
		start, _ := slices.BinarySearchFunc(table, gap.Sub(period, x), (*big.Int).Cmp)
		for i := range table {
			if at := start + i; at < len(table) {
				root.Sub(table[at], gap)
			} else {
				root.Add(table[at-len(table)], x)
			}
			if root.Cmp(cutOff) >= 0 || mod.Stop.StoppedAt(i) {
				return
			}
			if least = append(least, new(big.Int).Set(root)); len(least)/2 >= limit {
				cutBack()
			}
		}
	})
	cutBack()
	return least
}
