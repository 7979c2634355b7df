package factoring

import (
	"context"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
)

// A piece is a factor that is still to be split: an odd composite that is no perfect power. It
// records the effort already spent on it.
type piece struct {
	n      *big.Int
	level  int    // the next to run
	curves uint64 // how many have been tried, so that none is tried twice
	close  bool   // whether Fermat's method has been tried
	smooth smoothSearch
}

// split runs the next level. It returns a proper factor, or nil.
func (p *piece) split(ctx context.Context) *big.Int {
	// Fermat's method and p-1 get a short run before any curve. Its length, short, grows with
	// the square of the length of n, as the cost of the curves does.
	l, short := &levels[p.level], uint64(min(p.n.BitLen(), 1<<10))
	short *= short
	if !p.close {
		p.close = true
		if d := splitClose(p.n, int(short/4)); d != nil {
			return d
		}
	}
	// While its bound is below short, p-1 gets about twice the time of the level's curves. After
	// that, it gets about a tenth.
	work := l.b1 * l.curves
	if d := p.smooth.extend(p.n, max(min(4*work, short), min(work/8, maxSmoothBound)), ctx.Done()); d != nil {
		return d
	}
	switch d := p.runCurves(ctx, l); {
	case d == nil:
		p.level = min(p.level+1, len(levels)-1)
	case d.Cmp(p.n) == 0: // all its primes came at once, which is rarer with lower bounds
		p.level = max(p.level-1, 0)
	default:
		return d
	}
	return nil
}

// runCurves runs the curves of a level on all cores, until one finds a proper factor. If none
// does, it returns n if a curve found that, and otherwise nil.
func (p *piece) runCurves(ctx context.Context, l *level) (found *big.Int) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	plan, lanes := l.plan(ctx.Done()), uint64(oddmod.CountLanes(p.n))
	var started atomic.Uint64
	var mu sync.Mutex
	var workers sync.WaitGroup
	work := func() {
		defer workers.Done()
		for ctx.Err() == nil {
			first := started.Add(lanes) - lanes
			if first >= l.curves {
				return
			}
			d := tryCurves(p.n, p.curves+first, plan, ctx.Done())
			mu.Lock()
			if d != nil && ctx.Err() == nil {
				if found = d; d.Cmp(p.n) != 0 {
					cancel()
				}
			}
			mu.Unlock()
		}
	}
	count := min(runtime.GOMAXPROCS(0), int(l.curves/lanes))
	workers.Add(count)
	for range count - 1 {
		go work()
	}
	work()
	workers.Wait()
	p.curves += started.Load()
	return found
}

// TryCurves runs count curves, a multiple of eight, on the odd n, with the first stage's bound
// b1 >= 1,200. It is for the benchmarks, and returns a factor, which may be n, or nil.
func TryCurves(ctx context.Context, n *big.Int, b1, count uint64) *big.Int {
	p := piece{n: n}
	return p.runCurves(ctx, &level{b1: b1, curves: count})
}
