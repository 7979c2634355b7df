// Package roots solves x^k = a modulo a number whose factors are known. Nothing here is
// constant time, and once its context is done a function returns anything.
package roots

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// Least returns the least roots in rising order, up to limit > 0 of them. k is positive, a is
// reduced, and powers are the factors of m.
//
// The roots are some classes modulo a divisor of m, the period. If they are dense, it tries one
// number after another. If not, it lists them from those of each prime power.
func Least(ctx context.Context, k, a, m *big.Int, powers factors.List, limit int) []*big.Int {
	stop := cancel.Signal(ctx.Done())
	var sets []rootSet
	period, stride, logCount := big.NewInt(1), big.NewInt(1), 0.0
	for _, p := range powers {
		s, exists := newRootSet(k, a, p, stop)
		if !exists || stop.Stopped() {
			return nil
		}
		sets, logCount = append(sets, s), logCount+long.Log2(s.count)
		long.Mul(period, period, s.period, stop)
		long.Mul(stride, stride, s.scale, stop)
	}
	slices.SortStableFunc(sets, func(s, t rootSet) int { return t.count.Cmp(s.count) })
	stored, streamed, logStored := halve(sets, period)

	// These are logarithms of counts of products.
	logScan := min(long.Log2(period)-long.Log2(stride)-logCount+math.Log2(float64(limit)), long.Log2(period)) + math.Log2(float64(k.BitLen()))
	var roots []*big.Int
	if logScan < max(logStored, logCount-logStored)+2 {
		mod := units.Mod{M: m, Stop: stop}
		for x := new(big.Int); len(roots) < limit && x.Cmp(period) < 0 && !stop.Stopped(); x = new(big.Int).Add(x, stride) {
			if mod.Exp(x, k).Cmp(a) == 0 {
				roots = append(roots, x)
			}
		}
	} else {
		roots = leastSums(ctx, stored, streamed, period, limit)
	}
	for i := 0; i < len(roots) && len(roots) < limit && !stop.StoppedAt(i); i++ {
		if x := new(big.Int).Add(roots[i], period); x.Cmp(m) < 0 {
			roots = append(roots, x)
		}
	}
	return roots
}
