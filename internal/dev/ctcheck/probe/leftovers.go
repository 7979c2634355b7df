//go:build linux && (amd64 || arm64)

package main

import (
	"encoding/binary"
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

// stacksDiffer reports whether a word of the stack depends on the secret: it always has one value after
// pattern 0, and always another after this pattern. A preemption and the allocator leave words that
// vary from run to run. The order of the runs has no period, so that no cycle of theirs can follow it.
func stacksDiffer(p probe, pattern int) bool {
	const order = "0101100101110001001101000111"
	var first [2][4 * secret.StackDepth]byte
	var latest [len(first[0])]byte
	word := func(snapshot []byte, at int) uint64 { return binary.NativeEndian.Uint64(snapshot[at:]) }
	var suspects []int
	for run, digit := range order {
		which := int(digit - '0')
		p.fill(which * pattern)
		runAndCopyStack(p.run, latest[:])
		switch run {
		case 0:
			first[0] = latest
			continue
		case 1:
			first[1] = latest
			for at := 0; at < len(latest); at += 8 {
				if word(first[0][:], at) != word(latest[:], at) {
					suspects = append(suspects, at)
				}
			}
		default:
			suspects = slices.DeleteFunc(suspects, func(at int) bool { return word(latest[:], at) != word(first[which][:], at) })
		}
		if len(suspects) == 0 {
			return false
		}
	}
	return true
}

//go:noinline
func runAndCopyStack(run func(), snapshot []byte) {
	clearStack()
	var here uint64 // aligned, so that the words of the snapshot are those of the stack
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
