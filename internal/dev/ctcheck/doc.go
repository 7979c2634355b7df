// Package ctcheck holds the tests that check constant time on the compiled code.
// They need linux/amd64 and valgrind; docs/constant-time.md describes them.
package ctcheck
