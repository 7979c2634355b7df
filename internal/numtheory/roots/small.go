package roots

import (
	"math/big"
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// Small returns the least x with x^k = a mod m if the integer x^k is below tries*m, and
// otherwise nil. It needs no factors of m. k is positive, a is from 0 to m-1, and tries is from
// 1 to 2^30.
//
// It looks for a k-th power of an integer among a, a+m, a+2m and so on. Powers rise with their
// roots, so the first is that of the least root.
func Small(k, a, m *big.Int, tries int, stop cancel.Signal) *big.Int {
	switch {
	case a.BitLen() <= 1 || k.BitLen() == 1:
		return a
	case k.Cmp(big.NewInt(int64(m.BitLen()+bits.Len(uint(tries))))) >= 0: // even 2^k is too large
		return nil
	}
	var filters []powerFilter
	if tries > 1 {
		filters = newPowerFilters(k.Uint64(), a, m, stop)
	}
	candidate := new(big.Int)
nextCandidate:
	for j := 0; j < tries && !stop.StoppedAt(j); j++ {
		for i := range filters {
			if !filters[i].passes(uint64(j)) {
				continue nextCandidate
			}
		}
		candidate.Mul(m, big.NewInt(int64(j)))
		candidate.Add(candidate, a)
		if k.Int64() >= int64(candidate.BitLen()) {
			continue
		}
		if root := long.ExactRoot(candidate, k.Int64(), stop); root != nil || stop.Stopped() {
			return root
		}
	}
	return nil
}

// A powerFilter tells whether a + j*m is a k-th power modulo a prime q = 1 + index*k. Every k-th
// power of an integer is, but only about one other number in k.
type powerFilter struct {
	q, index uint64
	a, m     uint64 // modulo q
}

// newPowerFilters returns so many filters that about one number in 2^32 passes them all by chance.
func newPowerFilters(k uint64, a, m *big.Int, stop cancel.Signal) (filters []powerFilter) {
	var heap arena.Arena
	aLimbs, mLimbs := nat.View(a, &heap), nat.View(m, &heap)
	count := 1 + 32/(bits.Len64(k)-1)
	for index := uint64(2); len(filters) < count && !stop.Stopped(); index++ {
		q := 1 + index*k
		if !primality.Is64(q) {
			continue
		}
		if step := nat.RemWord(mLimbs, q); step != 0 { // a prime of m cannot tell the candidates apart
			filters = append(filters, powerFilter{q: q, index: index, a: nat.RemWord(aLimbs, q), m: step})
		}
	}
	return filters
}

// passes reports whether a + j*m is a k-th power modulo q. By Euler's criterion, it is if
// raising it to index gives 1, or if it is 0.
func (f *powerFilter) passes(j uint64) bool {
	x := word.AddMod(f.a, word.MulMod(j%f.q, f.m, f.q), f.q)
	power := x
	for bit := bits.Len64(f.index) - 2; bit >= 0; bit-- {
		power = word.MulMod(power, power, f.q)
		if f.index>>bit&1 == 1 {
			power = word.MulMod(power, x, f.q)
		}
	}
	return power <= 1
}
