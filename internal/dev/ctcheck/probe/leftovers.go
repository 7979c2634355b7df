//go:build linux && (amd64 || arm64)

package main

import (
	"bytes"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// scratch prints the probes that leave anything in the pooled arenas.
func scratch(probes []probe) {
	for _, p := range probes {
		p.fill(2)
		p.run() // the arenas grow to hold all of the next run
		wipePool()
		p.run()
		if wipePool() {
			fmt.Println(p.label)
		}
	}
}

// wipePool clears the pooled arenas, and reports whether they held anything. With
// one processor and no collection, the pool gives back all that was put in it.
func wipePool() (dirty bool) {
	var arenas [8]*arena.Arena // more than any operation holds at once
	for i := range arenas {
		arenas[i] = arena.Get()
		buf := reflect.ValueOf(arenas[i]).Elem().FieldByName("buf")
		words := unsafe.Slice((*uint64)(buf.UnsafePointer()), buf.Cap())
		dirty = dirty || slices.ContainsFunc(words, func(w uint64) bool { return w != 0 })
		clear(words)
	}
	// The pool hands out the first that it was given, and then the rest from the
	// last. This order lets the next run find the arenas that have grown.
	slices.Reverse(arenas[1:])
	for _, a := range arenas {
		a.Put()
	}
	return dirty
}

// stack prints the probes that leave something on the stack that depends on
// the secrets.
func stack(probes []probe) {
	for _, p := range probes {
		// A single random bit escapes this many patterns once in 2^12 times.
		for pattern := 1; pattern <= 12 && !p.taintOnly; pattern++ {
			if stacksDiffer(p, pattern) {
				fmt.Println(p.label)
				break
			}
		}
	}
}

// stacksDiffer compares what pattern leaves on the stack with what pattern 0 does.
// A preemption also writes there, so only a difference that repeats counts.
func stacksDiffer(p probe, pattern int) bool {
	var snapshots [2][4 * secret.StackDepth]byte
	compared := len(snapshots[0])
	if p.allocates {
		compared -= 1024 // the frames nearest to ours hold new addresses
	}
	for range 10 {
		for i := range snapshots {
			p.fill(i * pattern)
			runAndCopyStack(p.run, snapshots[i][:])
		}
		if bytes.Equal(snapshots[0][:compared], snapshots[1][:compared]) {
			return false
		}
	}
	return true
}

//go:noinline
func runAndCopyStack(run func(), snapshot []byte) {
	clearStack()
	var here byte
	run()
	below := unsafe.Add(unsafe.Pointer(&here), -len(snapshot))
	for i := range snapshot { // no call, which would write to the stack
		snapshot[i] = *(*byte)(unsafe.Add(below, i))
	}
}

//go:noinline
func clearStack() {
	var area [5 * secret.StackDepth]byte
	runtime.KeepAlive(&area)
}
