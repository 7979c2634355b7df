// Package ring is arithmetic modulo any positive m, on one family of kernels. Where
// the family needs an odd modulus, it splits m into 2^k and an odd part, works modulo
// each, and joins the results. If the odd part is a square, its powers run on numbers of half the size.
//
// Unless stated, numbers are as many limbs as m and below it, and an output may
// be the same slice as an input.
package ring

import (
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Ring is m prepared for one family. It is never written once made.
type Ring struct {
	split
	parts  [2]kernel.Modulus // of size 0 for a part that is 1
	square *kernel.Modulus   // the odd part again, prepared as a square for its powers, or nil
}

// New prepares m, which has no leading zero limbs. The result refers to m and
// to memory from a.
func New(f kernel.Family, m []uint64, a *arena.Arena, stop cancel.Signal) (r Ring) {
	r.split, f = splitFor(f, m, a, stop)
	if r.twos > 0 {
		r.parts[Low] = kernel.NewPowerOfTwo(r.twos)
	}
	if !r.oddIsOne {
		r.parts[Odd] = kernel.New(f, r.odd, a, stop)
	}
	return r
}

// OfOdd returns the Ring for a modulus that the kernel takes whole. It is constant time.
func OfOdd(k kernel.Modulus) Ring {
	return Ring{split: split{m: k.Value(), odd: k.Value()}, parts: [2]kernel.Modulus{Odd: k}}
}

// NewSecretEven prepares an even m of exactly size bytes in constant time, with all its
// memory on the heap. To hide how many twos m has, both parts are as long as m.
func NewSecretEven(f kernel.Family, m []uint64, size int, a *arena.Arena) Ring {
	n, odd := len(m), a.Copy(m, len(m))
	nat.SecretShiftDown(odd, nat.SecretTrailingZeros(m))
	k := kernel.NewSecretBetween(f, odd, 1, size, a, nil)
	r := OfOdd(k.Clone())
	r.m, r.twos, r.joiner, r.mask = slices.Clone(m), 8*size, make([]uint64, n), make([]uint64, n)
	r.parts[Low] = kernel.NewPowerOfTwo(r.twos)
	nat.NegInverse(r.joiner, odd, nil)
	nat.SubUneven(r.mask, m, []uint64{1})
	for i := range r.mask {
		r.mask[i] &^= m[i]
	}
	return r
}

// Clone returns a copy of a Ring from OfOdd or NewSecretEven that shares no memory with it. It is
// constant time.
func (r *Ring) Clone() *Ring {
	clone := *r
	clone.parts[Odd] = r.parts[Odd].Clone()
	clone.odd = clone.parts[Odd].Value()
	clone.m, clone.joiner, clone.mask = slices.Clone(r.m), slices.Clone(r.joiner), slices.Clone(r.mask)
	if r.square != nil {
		square := r.square.Clone()
		clone.square = &square
	}
	return &clone
}

// Wipe zeroes the memory of a Ring that Clone serves, after which it must not be used.
func (r *Ring) Wipe() {
	for _, words := range [...][]uint64{r.m, r.joiner, r.mask} {
		clear(words)
	}
	r.parts[Odd].Wipe()
	if r.square != nil {
		r.square.Wipe()
	}
}

// Whole returns the kernel's modulus if it is all of m, and otherwise nil.
func (r *Ring) Whole() *kernel.Modulus {
	if r.twos > 0 || r.oddIsOne {
		return nil
	}
	return &r.parts[Odd]
}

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
	if r.oddIsOne {
		end = 1
	}
	return bothParts[first:end]
}
