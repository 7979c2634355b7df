package intpool

import (
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"
)

// Get does not know how large the work will be, and math/big grows an integer as it pleases, so
// large integers cannot have a pool of their own. Instead Put finds out whether an integer's
// capacity, its room, is still needed. It writes a date, which is firstDate plus the number of
// garbage collections so far, into the word a quarter of the way into the room. Work that needs
// that much room overwrites the date, so a date that grows old shows that there has been no such
// work.
const (
	// maxKeptWords is the room that an integer keeps whether it is needed or not.
	maxKeptWords = 1 << 13
	// idleCollections is the age at which room is dropped, the same as in a sync.Pool.
	idleCollections = 2
	// firstDate is arbitrary, so that a word of a number seldom looks like a date. One
	// that does costs at worst an allocation.
	firstDate = 0x9e3779b9
)

// dropIfIdle frees the room of x if no recent work has needed it. It destroys the value.
func dropIfIdle(x *big.Int) {
	startCounting.Do(func() { runtime.SetFinalizer(new(garbage), countCollection) })
	room := x.Bits()[:cap(x.Bits())]
	date, now := &room[len(room)/4], big.Word(collections.Load())
	x.SetBits(room[:0])
	switch written := *date - firstDate; {
	case written > now: // it is not a date
		*date = firstDate + now
	case now-written >= idleCollections:
		*x = big.Int{}
	}
}

var (
	collections   atomic.Uint32
	startCounting sync.Once
)

// garbage is an object that every collection finds unreachable. It holds a pointer so
// that the allocator does not pack it together with live objects.
type garbage struct{ _ *byte }

func countCollection(g *garbage) {
	collections.Add(1)
	runtime.SetFinalizer(g, countCollection)
}
