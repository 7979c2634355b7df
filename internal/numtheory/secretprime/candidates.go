package secretprime

import (
	"io"
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// safeCandidates draws numbers p = 3 mod 4 of one length, with their top two bits set, for which no small
// prime divides p or p-1, other than 2. They are uniform among such numbers, and independent.
//
// A candidate is k*stride + r, where the stride is a word that 4 and the smallest primes divide. So
// those primes need only look at the word r. They refuse 19 draws in 20, before k is drawn.
type safeCandidates struct {
	length       int
	stride       uint64
	wheel        []word.Montgomery // the odd primes that divide the stride
	groups       []primeGroup      // the other small primes
	least, count []uint64          // k is least + a number below count
	k, sum       []uint64          // scratch
	words        wordSource
}

// A primeGroup is four primes below 2^16, which share one pass over a candidate.
type primeGroup struct {
	product word.Montgomery
	primes  [4]word.Montgomery
	one     uint64 // what remainder gives for the number 1
}

func newSafeCandidates(length int, random io.Reader, a *arena.Arena) *safeCandidates {
	n, primes := nat.Limbs(length), primality.OddPrimes()
	s := &safeCandidates{length: length, stride: 4, k: a.TakeDirty(n), sum: a.TakeDirty(n + 1)}
	s.words = newWordSource(length, random, a)

	// The stride has at most half the bits, so its primes are below any (p-1)/2.
	most := ^uint64(0) >> (64 - min(length>>1, 64))
	s.wheel = make([]word.Montgomery, 0, 16) // the product of more primes fits no word
	for ; ; primes = primes[1:] {
		high, next := bits.Mul64(s.stride, primes[0])
		if high != 0 || next > most {
			break
		}
		s.stride, s.wheel = next, append(s.wheel, word.NewMontgomery(primes[0]))
	}
	// Its largest multiple wastes the fewest draws of r. Like the others here, this division is on public
	// numbers, but the check of constant time allows no division instruction.
	_, excess := nat.SecretDivRem([]uint64{most}, []uint64{s.stride}, a)
	s.stride = most - excess[0]

	one := a.Take(n)
	one[0] = 1
	s.groups = make([]primeGroup, 0, min(length*tuning.SafeTrialPrimesPerBit, len(primes))>>2+1)
	for left := length * tuning.SafeTrialPrimesPerBit; length > 17 && left > 0 && len(primes) >= 4; left, primes = left-4, primes[4:] {
		g := primeGroup{product: word.NewMontgomery(primes[0] * primes[1] * primes[2] * primes[3])}
		for i := range g.primes {
			g.primes[i] = word.NewMontgomery(primes[i])
		}
		g.one = remainder(one, g.product)
		s.groups = append(s.groups, g)
	}

	// Candidates are from 3*2^(length-2) to 2^length - 1.
	bound := a.TakeDirty(n)
	nat.ShiftUp(bound, []uint64{3}, length-2)
	s.least, _ = nat.SecretDivRem(bound, []uint64{s.stride}, a)
	nat.Neg(bound, one)
	nat.Truncate(bound, length)
	s.count, _ = nat.SecretDivRem(bound, []uint64{s.stride}, a)
	nat.Sub(s.count, s.count, s.least)
	nat.AddWord(s.count, 1)
	return s
}

// next sets p to a candidate. Its time reveals how the draws before that one failed.
func (s *safeCandidates) next(p []uint64, stop cancel.Signal) error {
	for !stop.Stopped() && s.words.err == nil {
		r := s.drawRemainder()
		s.drawMultiple()
		nat.Set(s.sum, []uint64{r})
		s.sum[len(p)] = nat.AddMul(s.sum[:len(p)], s.k, s.stride)
		nat.Set(p, s.sum)
		inRange := nat.Equal(nat.Window(s.sum, s.length-2), 3) // the first and the last k reach outside
		if s.words.err == nil && secret.Reveal(inRange) && !s.hasSmallFactor(p) {
			return nil
		}
	}
	if s.words.err != nil {
		return s.words.err
	}
	return nat.ErrStuck // the caller reports why it stopped
}

// drawRemainder returns an r below the stride that is 3 mod 4, and neither 0 nor 1 modulo a prime of the wheel.
func (s *safeCandidates) drawRemainder() (r uint64) {
	unused := bits.LeadingZeros64(s.stride)
	for s.words.err == nil {
		r = s.words.next()>>unused | 3
		_, fits := bits.Sub64(r, s.stride, 0)
		refused := nat.Choice(1 ^ fits)
		for _, p := range s.wheel {
			refused |= divides(p, r) | divides(p, r-1)
		}
		if !secret.Reveal(refused) {
			break
		}
	}
	return r
}

// drawMultiple sets k to a uniform number of its range.
func (s *safeCandidates) drawMultiple() {
	countBits := nat.BitLen(s.count)
	for s.words.err == nil {
		clear(s.k)
		for i := range nat.Limbs(countBits) {
			s.k[i] = s.words.next()
		}
		nat.Truncate(s.k[:nat.Limbs(countBits)], countBits)
		if secret.Reveal(nat.Less(s.k, s.count)) {
			break
		}
	}
	nat.Add(s.k, s.k, s.least)
}

// hasSmallFactor reports whether a prime of the groups divides p or p-1, and reveals in which group.
func (s *safeCandidates) hasSmallFactor(p []uint64) bool {
	for i := range s.groups {
		g := &s.groups[i]
		r := remainder(p, g.product)
		below, borrow := bits.Sub64(r, g.one, 0)
		below += g.product.M & -borrow // what remainder would give for p-1
		var found nat.Choice
		for _, prime := range g.primes {
			found |= divides(prime, r) | divides(prime, below)
		}
		if secret.Reveal(found) {
			return true
		}
	}
	return false
}

// blockWords is how many words a wordSource reads at once.
const blockWords = 64

// A wordSource hands out random words, and notices a reader that will never lead to a prime.
type wordSource struct {
	random     io.Reader
	arena      *arena.Arena
	block      []uint64
	used       int
	blocksLeft int64
	err        error // once set, the words mean nothing
}

func newWordSource(length int, random io.Reader, a *arena.Arena) wordSource {
	// A safe prime takes about length²/5 values of r that are below the stride, and at most twice as
	// many draws. One in 20 of those values, or for short lengths more, draws k up to twice. That comes
	// to fewer than length² * (2 + limbs/16) words. A sound source fails to find one in 100 times as
	// many less than once in e^100 times.
	words := 100 * int64(length) * int64(length) * int64(2+nat.Limbs(length)>>4)
	return wordSource{random: random, arena: a, block: a.Take(blockWords), used: blockWords, blocksLeft: words >> 6}
}

func (w *wordSource) next() uint64 {
	if w.used == blockWords {
		w.refill()
	}
	w.used++
	return w.block[w.used-1]
}

func (w *wordSource) refill() {
	mark := w.arena.Mark()
	w.used = 0
	w.blocksLeft--
	switch fresh, err := nat.RandomSecret(64*blockWords, w.random, w.arena); {
	case err != nil:
		w.err = err
	case w.blocksLeft < 0 || secret.Reveal(nat.Same(fresh, w.block)):
		w.err = nat.ErrStuck
	default:
		nat.Set(w.block, fresh)
	}
	w.arena.Release(mark)
}
