// Package arena hands out scratch words without allocating in the steady state.
package arena

import (
	"sync"
	"unsafe"
)

// An Arena is a stack of words. The zero Arena is ready for use and draws on
// the heap. An Arena belongs to one goroutine at a time.
type Arena struct {
	buf  []uint64
	used int // may pass len(buf): then the heap serves, and Put grows buf
	peak int

	// A secret arena keeps the blocks that overflowed buf, to wipe them. It does
	// so through keep, as a direct append would move every buf to the heap.
	secret bool
	spills [][]uint64
	keep   func([]uint64)
}

// On returns an arena that draws on buf, which may be on the caller's stack.
func On(buf []uint64) Arena { return Arena{buf: buf} }

// Take returns n zero words.
func (a *Arena) Take(n int) []uint64 {
	s := a.TakeDirty(n)
	clear(s)
	return s
}

// TakeDirty returns n words that hold anything.
func (a *Arena) TakeDirty(n int) []uint64 {
	start := a.used
	a.used += n
	a.peak = max(a.peak, a.used)
	if a.used <= len(a.buf) {
		return a.buf[start:a.used:a.used]
	}
	return a.spill(n)
}

func (a *Arena) spill(n int) []uint64 {
	s := make([]uint64, n)
	if a.secret {
		a.keep(s)
	}
	return s
}

// TakeAligned is TakeDirty on a 64-byte boundary. Only speed depends on the
// alignment, so it is harmless that a moving stack can undo it.
func (a *Arena) TakeAligned(n int) []uint64 {
	s := a.TakeDirty(n + 7)
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(s))) % 64 / 8)
	return s[skip : skip+n : skip+n]
}

// Copy returns x in n words, cut or extended with zeros.
func (a *Arena) Copy(x []uint64, n int) []uint64 {
	s := a.TakeDirty(n)
	clear(s[copy(s, x):])
	return s
}

// Mark returns the state to which Release goes back.
func (a *Arena) Mark() int { return a.used }

// Release frees all that was taken since mark.
func (a *Arena) Release(mark int) { a.used = mark }

var arenas = sync.Pool{New: func() any {
	a := new(Arena)
	a.keep = func(s []uint64) { a.spills = append(a.spills, s) }
	return a
}}

// Get returns a pooled arena, to be given back with Put.
func Get() *Arena { return arenas.Get().(*Arena) }

// GetSecret is Get for an arena that Put wipes.
func GetSecret() *Arena {
	a := Get()
	a.secret = true
	return a
}

// Put returns a to the pool, with room for the same work next time.
func (a *Arena) Put() {
	if a.secret {
		clear(a.buf[:min(a.peak, len(a.buf))])
		for _, s := range a.spills {
			clear(s)
		}
		a.spills = nil
	}
	if a.peak > len(a.buf) {
		a.buf = make([]uint64, a.peak+a.peak/4)
	}
	a.used, a.peak, a.secret = 0, 0, false
	arenas.Put(a)
}
