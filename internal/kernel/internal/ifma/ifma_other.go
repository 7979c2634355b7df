//go:build !amd64 || purego

package ifma

import "github.com/modarith/modarith/internal/plumbing/nat"

// Built reports whether this build has the assembly.
const Built = false

// Mul runs count products z = x*y/R mod m, laid out one after the other.
func Mul(z, x, y, consts, _ []uint64, n, count int, _ bool) {
	for i := range count {
		at := i * Size(n)
		MulPortable(z[at:], x[at:], y[at:], consts[i*ConstsSize(n):], n)
	}
}

// Lookup sets z to len(z) words of an entry of table, and reads every entry to
// do so. The entries are stride words apart.
func Lookup(z, table []uint64, stride, entries int, index uint64) {
	for i := range entries {
		nat.Assign(nat.Equal(uint64(i), index), z, table[i*stride:])
	}
}

// MulSquared sets z = x*y/R modulo m², on residues of two halves.
func MulSquared(z, x, y, consts, _ []uint64, n int, _ bool) { MulSquaredPortable(z, x, y, consts, n) }
