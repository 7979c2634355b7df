package testkit

import (
	"runtime"
	"testing"
)

// MemoryComesBack fails t if a call of large, which needs well over 4 MiB of pooled
// memory, leaves that much live while calls of small keep the pools in use.
func MemoryComesBack(t *testing.T, large, small func()) {
	t.Helper()
	// With one processor, every call draws on the same part of a sync.Pool.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	runtime.GC() // a pool lets go at the second collection
	before := live()
	large()
	var kept int64
	for range 20 {
		small()
		if kept = live() - before; kept < 4<<20 {
			return
		}
		runtime.Gosched() // lets finalizers run
	}
	t.Errorf("%d MiB stay live", kept>>20)
}
