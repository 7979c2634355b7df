// Package ring is arithmetic modulo any positive m, on one family of kernels. Where
// the family needs an odd modulus, it splits m into 2^k and an odd part, works modulo
// each, and joins the results.
//
// Unless stated, numbers are as many limbs as m and below it, and an output may
// be the same slice as an input.
package ring

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Part is one of the two coprime factors of m.
type Part uint8

// Low comes first, so that an operation has read its inputs for Low before it writes
// the result for Odd, which goes straight to the output.
const (
	Low Part = iota // 2^k
	Odd             // the rest; all of m, even or not, if the family needs no split
)

// A Ring is m prepared for one family. It is never written once made.
type Ring struct {
	m, odd []uint64
	twos   int               // k
	joiner []uint64          // -1/odd mod 2^k
	parts  [2]kernel.Modulus // of size 0 for a part that is 1
}

// New prepares m, which has no leading zero limbs. The result refers to m and
// to memory from a.
func New(f kernel.Family, m []uint64, a *arena.Arena, stop cancel.Signal) (r Ring) {
	r.m, r.odd = m, m
	if m[0]&1 == 0 && f.Describe().NeedsOdd {
		if r = split(m, a, stop); len(r.odd) == 1 && len(m) > 1 {
			f = f.ForOneLimb()
		}
	}
	if !r.oddIsOne() {
		r.parts[Odd] = kernel.New(f, r.odd, a, stop)
	}
	return r
}

// OfOdd returns the Ring for a modulus that the kernel takes whole. It is constant time.
func OfOdd(k kernel.Modulus) Ring {
	return Ring{m: k.Value(), odd: k.Value(), parts: [2]kernel.Modulus{Odd: k}}
}

// split is New without a kernel for the odd part.
func split(m []uint64, a *arena.Arena, stop cancel.Signal) (r Ring) {
	r.m, r.odd = m, m
	if r.twos = nat.TrailingZeros(m); r.twos > 0 {
		odd := a.TakeDirty(len(m) - r.twos/64)
		nat.ShiftRight(odd, m, r.twos)
		r.odd, r.joiner, r.parts[Low] = nat.Trim(odd), a.TakeDirty(nat.Limbs(r.twos)), kernel.NewPowerOfTwo(r.twos)
		nat.NegInverse(r.joiner, r.odd, stop)
	}
	return r
}

// oddIsOne may be asked only of a public modulus. Every even one is public.
func (r *Ring) oddIsOne() bool { return len(r.odd) == 1 && r.odd[0] == 1 }

// Value returns m, which the caller must not change.
func (r *Ring) Value() []uint64 { return r.m }

// Part returns the kernel's modulus for p. It has size 0 if that part is 1.
func (r *Ring) Part(p Part) *kernel.Modulus { return &r.parts[p] }

var bothParts = [...]Part{Low, Odd}

// active returns the parts that are not 1.
func (r *Ring) active() []Part {
	first, end := 0, 2
	if r.twos == 0 {
		first = 1
	}
	if r.parts[Odd].Size() == 0 {
		end = 1
	}
	return bothParts[first:end]
}

// Project returns x modulo the part p. It is not constant time.
func (r *Ring) Project(p Part, x []uint64, a *arena.Arena, stop cancel.Signal) []uint64 {
	if p == Low || r.twos == 0 { // the power of two just ignores the high limbs
		return x
	}
	return Reduce(x, false, r.odd, a, stop)
}

// results is where the result modulo each part goes, until join.
type results [2][]uint64

// resultsFor returns the room for computing z by parts.
func (r *Ring) resultsFor(z []uint64, a *arena.Arena) results {
	return results{Low: a.TakeDirty(len(r.joiner)), Odd: z}
}

// join leaves in out[Odd] the number that has both results as its remainders, and
// overwrites out[Low]. It is constant time.
func (r *Ring) join(out *results, a *arena.Arena, stop cancel.Signal) {
	z, low := out[Odd], out[Low]
	switch {
	case r.twos == 0 && r.parts[Odd].Size() == 0:
		clear(z) // m is 1
	case r.twos == 0:
	case r.oddIsOne():
		nat.Truncate(low, r.twos)
		clear(z[copy(z, low):])
	default:
		// z + odd*times is z modulo the odd part. Modulo 2^k it is low if times is
		// (low - z)/odd, and it is below m as z < odd and times < 2^k.
		mark := a.Mark()
		times, multiple := a.TakeDirty(len(low)), a.TakeDirty(len(z))
		nat.Sub(low, z, low)
		nat.MulUntil(times, low, r.joiner, stop)
		nat.Truncate(times, r.twos)
		nat.MulUntil(multiple, r.odd, times, stop)
		nat.Add(z, z, multiple)
		a.Release(mark)
	}
}
