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

// A split is m as 2^twos times the rest.
type split struct {
	m, odd   []uint64
	joiner   []uint64 // -1/odd mod 2^twos; unset if oddIsOne
	twos     int
	oddIsOne bool

	// mask is set if m is secret and even. It is then 2^k - 1 for the true count k of twos,
	// which is secret too, while twos is the whole length of m and odd has all its limbs.
	mask []uint64
}

// splitFor splits m if f needs that, and returns the family for the odd part. It is not
// constant time.
func splitFor(f kernel.Family, m []uint64, a *arena.Arena, stop cancel.Signal) (s split, forOdd kernel.Family) {
	s.m, s.odd = m, m
	if m[0]&1 == 0 && f.Describe().NeedsOdd {
		s.twos = nat.TrailingZeros(m)
		odd := a.TakeDirty(len(m) - s.twos/64)
		nat.ShiftRight(odd, m, s.twos)
		if s.odd, s.joiner = nat.Trim(odd), a.TakeDirty(nat.Limbs(s.twos)); len(s.odd) == 1 && len(m) > 1 {
			f = f.ForOneLimb()
		}
	}
	s.oddIsOne = len(s.odd) == 1 && s.odd[0] == 1
	switch {
	case s.oddIsOne || s.twos == 0:
	case len(s.joiner) == 1:
		s.joiner[0] = -nat.WordInverse(s.odd[0])
	default:
		nat.NegInverse(s.joiner, s.odd, stop)
	}
	return s, f
}

// Project returns x modulo the part p. It is not constant time.
func (s *split) Project(p Part, x []uint64, a *arena.Arena, stop cancel.Signal) []uint64 {
	if p == Low || s.twos == 0 { // the power of two just ignores the high limbs
		return x
	}
	return Reduce(x, false, s.odd, a, stop)
}

// results is where the result modulo each part goes, until join.
type results [2][]uint64

// resultsFor returns the room for computing z by parts.
func (s *split) resultsFor(z []uint64, a *arena.Arena) results {
	return results{Low: a.TakeDirty(len(s.joiner)), Odd: z}
}

// join leaves in out[Odd] the number that has both results as its remainders, and
// overwrites out[Low]. It is constant time.
func (s *split) join(out *results, a *arena.Arena, stop cancel.Signal) {
	z, low := out[Odd], out[Low]
	switch {
	case s.twos == 0 && s.oddIsOne:
		clear(z) // m is 1
	case s.twos == 0:
	case s.oddIsOne:
		nat.Truncate(low, s.twos)
		clear(z[copy(z, low):])
	case len(low) == 1 && s.mask == nil: // the case below, with no scratch
		times := (z[0] - low[0]) * s.joiner[0] & (^uint64(0) >> (-s.twos & 63))
		nat.AddWord(z[len(s.odd):], nat.AddMul(z[:len(s.odd)], s.odd, times))
	default:
		// z + odd*times is z modulo the odd part. Modulo 2^k it is low if times is
		// (low - z)/odd, and it is below m as z < odd and times < 2^k.
		mark := a.Mark()
		times, multiple := a.TakeDirty(len(low)), a.TakeDirty(len(z))
		nat.Sub(low, z, low)
		nat.MulUntil(times, low, s.joiner, stop)
		nat.Truncate(times, s.twos)
		for i, keep := range s.mask {
			times[i] &= keep
		}
		nat.MulUntil(multiple, s.odd, times, stop)
		nat.Add(z, z, multiple)
		a.Release(mark)
	}
}
