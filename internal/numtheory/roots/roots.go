// Package roots solves x^k = a modulo a number whose factors are known, and finds small roots
// without them. Nothing here is constant time, and once a function is stopped, its result means
// nothing.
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

// Least returns the least solutions of x^k = a mod m in rising order, up to limit > 0 of them. k
// is positive, a is from 0 to m-1, and powers are the prime factors of m.
//
// The roots repeat with a period that divides m, and all are multiples of a stride. If they are
// dense, it tries one such multiple after another. If not, it builds them from the roots modulo
// each prime power.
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

	// Compare the products that each method would take, as logarithms to the base 2: a scan
	// raises each candidate to k, and leastSums goes through the larger of its two halves.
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
