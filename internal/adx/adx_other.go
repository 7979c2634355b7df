//go:build !amd64 || purego

package adx

import (
	"github.com/modarith/modarith/internal/generic"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Built reports whether this build has the assembly.
const Built = false

// Consts returns the constants for the odd modulus m.
func Consts(m []uint64, a *arena.Arena) []uint64 { return generic.Consts(m, a) }

// WorkSize returns the scratch words that a product of n limbs needs.
func WorkSize(n int) int { return generic.WorkSize(n) }

// Mul sets z = x*y/R mod m.
func Mul(z, x, y, consts, work []uint64) { generic.Mul(z, x, y, consts, work) }

// Mul4 is Mul on four limbs.
func Mul4(z, x, y *[4]uint64, consts *[6]uint64) { generic.Mul4(z, x, y, consts) }

// Sqr4 is Sqr, once, on four limbs.
func Sqr4(z, x *[4]uint64, consts *[6]uint64) { generic.Mul4(z, x, x, consts) }

// Sqr squares x count >= 1 times, dividing by R each time, into z.
func Sqr(z, x, consts, work []uint64, count int) {
	for ; count > 0; count, x = count-1, z {
		generic.Sqr(z, x, consts, work)
	}
}

// SqrMul is Sqr of z in place, then Mul by y.
func SqrMul(z, y, consts, work []uint64, count int) {
	Sqr(z, z, consts, work, count)
	Mul(z, z, y, consts, work)
}

// Lookup is nat.Lookup.
func Lookup(z, table []uint64, index uint64) { nat.Lookup(z, table, index) }
