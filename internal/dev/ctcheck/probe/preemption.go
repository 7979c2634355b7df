//go:build linux && (amd64 || arm64)

package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// marker stands for a limb of a secret.
const marker = 0x9d3c_51e7_a6b8_04f2

// A block is copied through the vector registers.
type block [8]uint64

// The blocks are on the heap, where the search does not look.
var source, target *block

// preemption has the collector interrupt secret work, and prints "found" if that
// leaves the secret in the runtime's own memory, or else "clean".
func preemption() {
	source, target = new(block), new(block)
	// One attempt nearly always does, but a later preemption can overwrite the copy.
	for range 10 {
		var done atomic.Bool
		go func() {
			runtime.GC()
			done.Store(true)
		}()
		for !done.Load() {
			secret.Run(holdMarker)
		}
		if markerIsOffHeap() {
			fmt.Println("found")
			return
		}
	}
	fmt.Println("clean")
}

// holdMarker keeps the marker in a vector register for some milliseconds. It makes
// no call, so only a signal can preempt it.
func holdMarker(*arena.Arena) {
	for i := range source {
		source[i] = marker
	}
	for range 1 << 22 {
		*target = *source
	}
}

// markerIsOffHeap searches the writable memory of this process for the marker, but
// for the heap, which also holds the stacks.
func markerIsOffHeap() bool {
	const heapReach = 1 << 30 // all of this small heap is that near to any object
	heap := int64(uintptr(unsafe.Pointer(source)))
	memory, page := must(os.Open("/proc/self/mem")), make([]byte, os.Getpagesize())
	defer memory.Close()
	for line := range strings.Lines(string(must(os.ReadFile("/proc/self/maps")))) {
		if !strings.Contains(line, " rw-p ") {
			continue
		}
		var start, end int64
		must(fmt.Sscanf(line, "%x-%x", &start, &end))
		if heap-heapReach < start && start < heap+heapReach {
			continue
		}
		for at := start; at < end; at += int64(len(page)) {
			must(memory.ReadAt(page, at))
			for i := 0; i < len(page); i += 8 {
				if binary.LittleEndian.Uint64(page[i:]) == marker {
					return true
				}
			}
		}
	}
	return false
}
