// Package cancel lets long arithmetic give up once its context is done.
//
// A function that takes a Signal may return early once the signal has stopped it,
// and its outputs then hold any values. So whoever made the signal must ask the
// context for its error before using a result.
package cancel

import (
	"context"
	"slices"
)

// A Signal is a context's Done channel. The nil Signal never stops anything.
type Signal <-chan struct{}

// Stopped reports whether the context is done.
func (s Signal) Stopped() bool { return s != nil && s.closed() }

// StoppedAt reports whether the context is done, for round i of a loop whose rounds are short.
// To save time it looks only in every 64th round, and reports false in the others.
func (s Signal) StoppedAt(i int) bool { return i&63 == 63 && s.Stopped() }

func (s Signal) closed() bool {
	letOthersRun()
	select {
	case <-s:
		return true
	default:
		return false
	}
}

// Err is ctx.Err, for a loop that may have no other look at the context. See letOthersRun.
func Err(ctx context.Context) error {
	letOthersRun()
	return ctx.Err()
}

// SortFunc sorts xs as slices.SortFunc does, but gives up once stopped, and leaves them in any
// order. It then treats all elements as equal, which lets the sort end within a pass or two.
func SortFunc[T any](xs []T, compare func(a, b T) int, stop Signal) {
	if stop == nil || len(xs) < 1<<10 {
		slices.SortFunc(xs, compare)
		return
	}
	calls, stopped := 0, false
	slices.SortFunc(xs, func(a, b T) int {
		calls++
		if stopped = stopped || stop.StoppedAt(calls); stopped {
			return 0
		}
		return compare(a, b)
	})
}
