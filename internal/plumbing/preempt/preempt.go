// Package preempt lets the runtime stop a goroutine that spends its time in assembly.
//
// The runtime stops a goroutine at the stack check that opens a function, or by a signal
// that finds it in Go code. The assembler drops the check from a function that calls
// nothing and has a small frame, like most kernels. A loop over those would hold up the
// collector, and so the whole program, until a signal happened to land between two calls.
package preempt

// Point gives the runtime a chance to stop the goroutine, by the stack check that opens it. A
// loop over assembly should call it every 100 µs or sooner.
//
//go:noinline
func Point() { leaf() }

// leaf gives Point a call to make, without which it would lose its check too.
//
//go:noinline
func leaf() {}

// run is how many elements Copy and Clear handle at once. For elements of up to
// 32 bytes, that is at most 128 KiB.
const run = 4096

// Copy copies src to dst, which do not overlap, with a Point between pieces. The built-in copy
// is assembly too, so one call on a long slice could not be preempted.
func Copy[T any](dst, src []T) {
	for ; len(src) > run && len(dst) > run; dst, src = dst[run:], src[run:] {
		copy(dst, src[:run])
		Point()
	}
	copy(dst, src)
}

// Clear zeroes s with a Point between pieces, as one built-in clear of a long slice could not be
// preempted.
func Clear[T any](s []T) {
	for ; len(s) > run; s = s[run:] {
		clear(s[:run])
		Point()
	}
	clear(s)
}
