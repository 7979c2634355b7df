//go:build !purego

package scalar

import "github.com/modarith/modarith/internal/plumbing/preempt"

// lookupLong is Lookup for as many of the first words as a longer kernel serves.
func lookupLong(z, table []uint64, index uint64) (done int) {
	for n := len(z); done+16 <= n; done += 16 {
		lookup16(&z[done], &table[done], &table[len(table)-n+done], n, index)
		preempt.Point()
	}
	return done
}
