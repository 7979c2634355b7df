package ring

// This file finds the moduli whose odd part is a square, such as Paillier's n², and gives their powers
// to a family that works on numbers of half the size.

import (
	"math/bits"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// MayBeSquare reports whether m > 0 passes some cheap tests that every square with an odd root does.
// About one in 300 other odd numbers passes too. It is not constant time.
func MayBeSquare(m []uint64) bool {
	if m[0]&7 != 1 {
		return false
	}
	// As 2^64 is 1 modulo 2^64-1, the limbs add up to m modulo each prime factor of that.
	var sum, carry uint64
	for _, limb := range m {
		sum, carry = bits.Add64(sum, limb, 0)
		sum += carry
	}
	for _, p := range [...]uint64{3, 5, 17, 257, 641, 65537, 6700417} {
		if gcd.JacobiWord(sum%p, p) < 0 {
			return false
		}
	}
	return true
}

// findRoot returns the family in which powers modulo the odd m are faster than in f, and the root
// of m, if m is a square and there is such a family. If not, the family is None.
func findRoot(f kernel.Family, odd []uint64, a *arena.Arena) (squared kernel.Family, root []uint64) {
	if squared = f.FasterOnSquare(nat.BitLen(odd)); squared == kernel.None || !MayBeSquare(odd) {
		return kernel.None, nil
	}
	root, is := nat.SquareRoot(odd, a)
	if is == 0 {
		return kernel.None, nil
	}
	return squared, root
}

// SquareFamily returns the family that takes over from f the long powers modulo the odd part of m,
// or None. It is not constant time.
func SquareFamily(f kernel.Family, m []uint64, a *arena.Arena) kernel.Family {
	mark := a.Mark()
	odd := a.TakeDirty(len(m))
	nat.ShiftRight(odd, m, nat.TrailingZeros(m))
	squared, _ := findRoot(f, nat.Trim(odd), a)
	a.Release(mark)
	return squared
}

// prepareOnce prepares the odd m for one power by e: as a square if it is one and e repays that.
func prepareOnce(f kernel.Family, odd, e []uint64, a *arena.Arena, stop cancel.Signal) kernel.Modulus {
	if len(e) > 1 && nat.BitLen(e) >= tuning.SquareExpBits {
		if squared, root := findRoot(f, odd, a); squared != kernel.None {
			return kernel.NewSquare(squared, odd, root, nat.BitLen(odd), true, a)
		}
	}
	return kernel.New(f, odd, a, stop)
}

// FindSquare speeds up the powers of a Ring from New on the family f, if its odd part is a square,
// and reports whether it did. It must come before any other use of r. It is not constant time.
func (r *Ring) FindSquare(f kernel.Family) bool {
	if f.FasterOnSquare(nat.BitLen(r.odd)) == kernel.None || !MayBeSquare(r.odd) {
		return false // without the cost of an arena
	}
	a := arena.Get()
	defer a.Put()
	if squared, root := findRoot(f, r.odd, a); squared != kernel.None {
		r.UseSquare(squared, root, nat.BitLen(r.odd), a)
	}
	return r.square != nil
}

// UseSquare gives the powers of r to a family from kernel.Family.Squared, in constant time. The odd
// part is root², and is below 2^bits. It must come before any other use of r, and keeps nothing in a.
func (r *Ring) UseSquare(squared kernel.Family, root []uint64, bits int, a *arena.Arena) {
	k := kernel.NewSquare(squared, r.odd, root, bits, false, a)
	square := k.Clone()
	r.square = &square
}

// HasSquare reports whether r has its odd part prepared as a square.
func (r *Ring) HasSquare() bool { return r.square != nil }

// ForPowers returns the kernel's modulus in which powers modulo the part p are fastest, for exponents
// of that many bits. Its residues may differ from those of Part, and have no sums.
func (r *Ring) ForPowers(p Part, expBits int) *kernel.Modulus {
	if p == Odd && r.square != nil && expBits >= tuning.PreparedSquareExpBits {
		return r.square
	}
	return &r.parts[p]
}
