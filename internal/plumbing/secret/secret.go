// Package secret is the frame in which constant-time work runs.
package secret

import (
	"runtime"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Run calls work with scratch, and afterwards wipes that, the stack that work
// used and the vector registers. Where Go can turn on the CPU's mode for data-independent
// timing, it is on meanwhile.
//
//go:noinline
func Run(work func(*arena.Arena)) {
	growStack(false)
	a := arena.GetSecret()
	protect(func() { work(a) })
	clearVectors()
	a.Put()
	wipeStack()
}

// StackDepth is more bytes of stack than any work uses, kernels' frames included.
const StackDepth = 8 << 10

//go:noinline
func wipeStack() {
	var area [StackDepth]byte
	keep(area[:])
}

// growStack makes room for StackDepth bytes now, as growing the stack later would leave a
// copy of it behind. Its frame does that, so it need not spend the time to use it.
//
//go:noinline
func growStack(use bool) {
	if use {
		var area [StackDepth]byte
		keep(area[:])
	}
}

// RunWord is Run for short work that needs no scratch, keeps secrets out of the vector
// registers, and uses less than 512 bytes of stack.
//
// It is never inlined, so that work has a frame of its own, below the caller's.
//
//go:noinline
func RunWord(work func()) {
	protect(work)
	wipeShallowStack()
}

//go:noinline
func wipeShallowStack() {
	var area [512]byte
	runtime.KeepAlive(&area)
}

// RunShort is RunWord for work that uses less than 1,024 bytes of stack.
//
//go:noinline
func RunShort(work func()) {
	protect(work)
	wipeShortStack()
}

//go:noinline
func wipeShortStack() {
	var area [1024]byte
	runtime.KeepAlive(&area)
}

// keep stops the compiler from dropping the zeroing of area.
//
//go:noinline
func keep(_ []byte) {}

// Reveal makes c public. It holds the only branch that a secret may decide, so
// that its callers are the list of all that leaks.
//
//go:noinline
func Reveal(c nat.Choice) bool {
	if c == 0 {
		keep(nil) // a true branch, for taint tracking to find here
		return false
	}
	return true
}
