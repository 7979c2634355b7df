package modexp

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/modarith/modarith/internal/lanes"
	"github.com/modarith/modarith/internal/route"
)

// An item is a job of a batch, as the scheduler sees it.
type item struct {
	index     int
	digits    int // in the lanes, or 0 if it must run alone
	expBits   int
	breakEven int // how many jobs like it take as long alone as in the lanes
}

// newItem has a job use the lanes if plan allows. oddBits is the length of the
// odd part of its modulus.
func newItem(index int, plan *route.Plan, oddBits, expBits int) item {
	it := item{index: index, expBits: expBits, breakEven: int(plan.LaneBreakEven)}
	if it.breakEven > 0 && expBits >= 8 {
		it.digits = lanes.Digits(oddBits)
	}
	return it
}

// A task is jobs for one goroutine: for the lanes, eight at a time, or one after another.
type task struct {
	items   []item
	inLanes bool
}

// hasRoomLike reports whether t can take another group for the lanes, and still last
// only about 100 µs. Shorter tasks have the cores fight over neighbouring jobs' memory.
func (t task) hasRoomLike(next item) bool {
	first := t.items[0]
	return t.inLanes && first.digits == next.digits && len(t.items)%lanes.Count == 0 &&
		int64(len(t.items))*int64(first.digits*first.digits)*int64(first.expBits+32) < 500_000
}

// schedule puts jobs of like size together, and the longest first. The lanes take
// as long as their longest exponent, so they get a group only if it fills them enough.
func schedule(items []item) (tasks []task) {
	slices.SortFunc(items, func(a, b item) int {
		if a.digits != b.digits {
			return b.digits - a.digits
		}
		return b.expBits - a.expBits
	})
	for len(items) > 0 {
		first, n, work := items[0], 0, int64(0)
		for n < min(len(items), lanes.Count) && items[n].digits == first.digits {
			n, work = n+1, work+int64(items[n].expBits)
		}
		inLanes := first.digits > 0 && work >= int64(first.breakEven)*int64(first.expBits)*15/16
		if !inLanes && (first.digits > 0 || first.expBits > 512) { // alone, to share it out
			n = 1
		}
		if last := len(tasks) - 1; last >= 0 && inLanes && tasks[last].hasRoomLike(first) {
			tasks[last].items = tasks[last].items[:len(tasks[last].items)+n]
		} else {
			tasks = append(tasks, task{items[:n], inLanes})
		}
		items = items[n:]
	}
	return tasks
}

// spread calls run for 0 to n-1 on up to GOMAXPROCS goroutines, until ctx is done.
func spread(ctx context.Context, n int, run func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	work := func() {
		for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			run(i)
		}
	}
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
}
