// Package factoring finds the prime factors of public numbers: by trial division, then by
// short runs of Fermat's method and Pollard's p-1, and then by Lenstra's elliptic curves,
// with rising effort.
package factoring

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// A Goal says when to stop short of the last factor. The zero Goal never does.
type Goal struct {
	// MaxBits, unless it is 0, ends the search before a level that seeks longer factors than
	// this.
	MaxBits int
	// Enough, unless it is nil, is asked before each search whether rest may stay unfactored.
	Enough func(rest *big.Int) bool
}

// NoSearch is a value for Goal.MaxBits that runs no search on a number longer than a word.
// Factor then finds only what trial division and the tests for primes and perfect powers do.
const NoSearch = 1

// Factor returns prime factors of n > 0, in ascending order and with repeats, and the rest
// of n, which they do not divide. That is 1 unless the goal was met or ctx is done.
func Factor(ctx context.Context, n *big.Int, goal Goal) (primes []*big.Int, rest *big.Int, err error) {
	f := factorization{ctx: ctx, goal: goal, rest: new(big.Int).Set(n)}
	if n.BitLen() > quickBits {
		f.stop = ctx.Done()
	}
	if !n.IsUint64() {
		f.divideOut(big.NewInt(2))
		for p, r := range primality.Remainders(n, primality.SieveLimit) {
			if r == 0 {
				f.divideOut(new(big.Int).SetUint64(p))
			}
			if f.rest.IsUint64() || cancel.Err(ctx) != nil {
				break
			}
		}
	}
	f.add(piece{n: f.rest})
	for more := true; more; {
		more = f.search()
	}
	return f.primes, f.rest, ctx.Err()
}

// quickBits is the length of n up to which dividing a prime out of it is so quick that it need
// not look for cancellation.
const quickBits = 1 << 12

// A factorization is the state of one call of Factor. The number is always the product of rest
// and of primes, which are in ascending order.
type factorization struct {
	ctx    context.Context
	goal   Goal
	stop   cancel.Signal // for divideOut
	primes []*big.Int
	rest   *big.Int
	pieces []piece // each prime of rest divides one of them
}

// divideOut moves every factor p from rest to primes, or none if it is stopped.
func (f *factorization) divideOut(p *big.Int) {
	rest, count := factors.Remove(f.rest, p, f.stop)
	if f.stop.Stopped() {
		return
	}
	at, _ := slices.BinarySearchFunc(f.primes, p, (*big.Int).Cmp)
	primes := slices.Grow(f.primes, count)
	for i := range count {
		if f.stop.StoppedAt(i) {
			return
		}
		primes = append(primes, new(big.Int).Set(p))
	}
	// Two reversals bring the copies, which are all alike, before the larger primes.
	if at < len(f.primes) {
		slices.Reverse(primes[at:])
		slices.Reverse(primes[at+count:])
	}
	f.primes, f.rest = primes, rest
}

// add takes a factor of the number, which either fits a word or has no prime below
// primality.SieveLimit. If it is a word, a prime or a power of one, add divides its primes out
// of rest. Otherwise it keeps it, or its root if it is a perfect power, for a search.
func (f *factorization) add(p piece) {
	if p.n.IsUint64() {
		for _, prime := range slices.Compact(AppendWord(nil, p.n.Uint64())) {
			f.divideOut(new(big.Int).SetUint64(prime))
		}
		return
	}
	stop := f.ctx.Done()
	// Every prime of p.n is above 2^16, so it can be a k-th power only for k up to its bits over
	// 16.
	for k := range primality.UpTo(uint64(p.n.BitLen() / 16)) {
		if cancel.Err(f.ctx) != nil {
			return
		}
		if root := long.ExactRoot(p.n, int64(k), stop); root != nil {
			f.add(piece{n: root})
			return
		}
	}
	arithmetic := oddmod.New(p.n, stop)
	defer arithmetic.Close()
	switch isPrime := primality.BailliePSW(arithmetic); {
	case cancel.Err(f.ctx) != nil:
	case isPrime:
		f.divideOut(p.n)
	default:
		f.pieces = append(f.pieces, p)
	}
}

// search spends one level of effort on the piece that has had the least. It reports false
// if there is no more to do.
func (f *factorization) search() bool {
	if len(f.pieces) == 0 || cancel.Err(f.ctx) != nil {
		return false
	}
	slices.SortStableFunc(f.pieces, func(a, b piece) int { return cmp.Compare(a.level, b.level) })
	p, stop := f.pieces[0], f.ctx.Done()
	f.pieces = f.pieces[1:]
	if left := factors.GCD(p.n, f.rest, stop); left.Cmp(p.n) != 0 { // it shared a prime with another piece
		p.n = left
		f.add(p)
		return true
	}
	if f.goal.MaxBits > 0 && levels[p.level].bits > f.goal.MaxBits || f.goal.Enough != nil && f.goal.Enough(f.rest) {
		return false
	}
	report(f.ctx, Progress{f.primes, levels[p.level].bits})
	switch d := p.split(f.ctx); {
	case cancel.Err(f.ctx) != nil:
	case d == nil:
		f.pieces = append(f.pieces, p)
	default:
		// The primes of d may all be small enough to turn up together at this level, so it
		// starts afresh. The other part has been through the lower levels in vain.
		p.n = long.Quo(new(big.Int), p.n, d, stop)
		f.add(piece{n: d, curves: p.curves})
		f.add(p)
	}
	return true
}

// Of returns all the factors of n > 0.
func Of(ctx context.Context, n *big.Int) (factors.List, error) {
	primes, _, err := Factor(ctx, n, Goal{})
	if err != nil {
		return nil, err
	}
	return factors.Group(primes, ctx.Done()), ctx.Err()
}

// OfLambda returns the factors of Carmichael's function of the number l. It factors p-1 for each
// prime p of l alone, which is far easier than factoring their product.
func OfLambda(ctx context.Context, l factors.List) (factors.List, error) {
	var all []factors.Power
	for _, p := range l {
		less, err := Of(ctx, new(big.Int).Sub(p.Base, big.NewInt(1)))
		if err != nil {
			return nil, err
		}
		all = append(all, less...)
		if p.Exp--; p.Base.Bit(0) == 0 && p.Exp > 1 {
			p.Exp--
		}
		if p.Exp > 0 {
			all = append(all, p)
		}
	}
	return factors.LCM(all, ctx.Done()), ctx.Err()
}
