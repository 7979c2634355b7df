//go:build (amd64 || arm64) && !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/preempt"
)

// Built reports whether this build has the assembly.
const Built = true

// Lookup is nat.Lookup, its twin.
func Lookup(z, table []uint64, index uint64) {
	n := len(z)
	if n < 4 {
		nat.Lookup(z, table, index)
		return
	}
	const preemptEvery = 128 // words, which is 64 KiB of a table of 64 entries
	for i := lookupLong(z, table, index); i < n; i += 4 {
		at := min(i, n-4) // the last four words may overlap those before
		lookup4(&z[at], &table[at], &table[len(table)-n+at], n, index)
		if i%preemptEvery == preemptEvery-4 {
			preempt.Point()
		}
	}
}

// mulWide is Mul above MaxUnrolled limbs.
func mulWide(z, x, y []uint64, c *Context) {
	n := len(z)
	mulKaratsuba(c.Work[:2*n], x[:n], y[:n], c.Work[2*n:], c.Stop)
	reduce(z, c.Consts, c.Work, c.Stop)
}

// sqrWide is Sqr above MaxUnrolled limbs.
func sqrWide(z, x []uint64, count int, c *Context) {
	for n := len(z); count > 0 && !gaveUp(n, c.Stop); count, x = count-1, z {
		sqrKaratsuba(c.Work[:2*n], x[:n], c.Work[2*n:], c.Stop)
		reduce(z, c.Consts, c.Work, c.Stop)
	}
}
