//go:build !purego

package scalar

// lookupLong is the part of Lookup that a longer kernel serves: none.
func lookupLong(_, _ []uint64, _ uint64) (done int) { return 0 }
