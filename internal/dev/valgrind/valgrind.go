//go:build amd64 && !purego

// Package valgrind marks memory for valgrind's memcheck. Only the constant-time
// checks import it.
package valgrind

import "unsafe"

// MarkSecret has memcheck treat b as undefined, and so report every branch and
// address that depends on it.
func MarkSecret(b []byte) {
	const makeUndefined = 'M'<<24 | 'C'<<16 + 1
	clientRequest(&[6]uintptr{makeUndefined, uintptr(unsafe.Pointer(unsafe.SliceData(b))), uintptr(len(b))})
}
