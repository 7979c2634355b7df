package roots

// By the Chinese remainder theorem, a root is a sum of one term for each prime power. This file
// finds the least such sums by meeting in the middle: it sorts those of half of the powers, and
// for each of the other half looks up the few that bring it just past a multiple of the period.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

const maxStoredBytes = 128 << 20

// halve picks sets, which come largest first, that have up to the root of the count of all, and
// whose sums fit maxStoredBytes. It also returns the logarithm of their count.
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

// A term is a root modulo one prime power, and 0 modulo the others. The others of its kind
// come from multiplying it by turn.
type term struct {
	first, turn, count *big.Int
}

func termsOf(ctx context.Context, sets []rootSet, period units.Mod) (terms []term) {
	for _, s := range sets {
		root, turn := s.solve(ctx)
		if ctx.Err() != nil {
			return nil
		}
		others := long.Quo(new(big.Int), period.M, s.period, period.Stop)
		own := units.Mod{M: s.period, Stop: period.Stop}
		terms = append(terms, term{period.Mul(others, own.Mul(root, own.Inverse(others))), turn, s.count})
	}
	return terms
}

// eachSum visits every sum of sum and one of each term's kind, reduced.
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
