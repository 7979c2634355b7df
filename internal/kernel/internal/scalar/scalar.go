//go:build (amd64 || arm64) && !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/preempt"
)

// Built reports whether this build has the assembly.
const Built = true

// Lookup sets z to the entry of table with that index, and reads every entry to do so. Its twin is
// nat.Lookup.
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

// mulWide sets z = x*y/R mod m, for more than MaxUnrolled limbs.
func mulWide(z, x, y []uint64, c *Context) {
	n := len(z)
	mulKaratsuba(c.Work[:2*n], x[:n], y[:n], c.Work[2*n:], c.Stop)
	reduce(z, c.Consts, c.Work, c.Stop)
}

// sqrWide squares x count times into z, dividing by R each time, for more than MaxUnrolled limbs.
func sqrWide(z, x []uint64, count int, c *Context) {
	for n := len(z); count > 0 && !gaveUp(n, c.Stop); count, x = count-1, z {
		sqrKaratsuba(c.Work[:2*n], x[:n], c.Work[2*n:], c.Stop)
		reduce(z, c.Consts, c.Work, c.Stop)
	}
}
