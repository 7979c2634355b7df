package prime

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/factoring"
	"github.com/modarith/modarith/internal/rings/field"
	"github.com/modarith/modarith/internal/rings/primality"
)

// Factor64 returns the prime factors of n > 0, in ascending order and with repeats.
func Factor64(n uint64) ([]uint64, error) {
	if n == 0 {
		return nil, errNotPositive
	}
	return factoring.AppendWord(nil, n), nil
}

// Factor returns the prime factors of n > 0, in ascending order and with repeats,
// and a rest of 1. Its time grows with the square root of the second largest
// factor: about a minute for 60 bits.
//
// If ctx is done first, it returns the primes that it has found, the rest of n,
// and the context's error.
func Factor(ctx context.Context, n *big.Int) (primes []*big.Int, rest *big.Int, err error) {
	return factor(ctx, n, true)
}

// factor returns ErrNotPrime where it would have to search, unless search is set.
func factor(ctx context.Context, n *big.Int, search bool) (primes []*big.Int, rest *big.Int, err error) {
	switch {
	case n == nil:
		return nil, nil, errs.ErrNil
	case n.Sign() <= 0:
		return nil, nil, errNotPositive
	}
	f := factorization{ctx: ctx, search: search, rest: new(big.Int).Set(n)}
	if n.BitLen() > quickBits {
		f.stop = ctx.Done()
	}
	if !n.IsUint64() {
		f.divideOut(big.NewInt(2))
		for p, r := range primality.Remainders(n, primality.SieveLimit) {
			if r == 0 {
				f.divideOut(new(big.Int).SetUint64(p))
			}
			if f.rest.IsUint64() || ctx.Err() != nil {
				break
			}
		}
	}
	for err == nil && f.rest.BitLen() > 1 && !f.stop.Stopped() {
		err = f.findPrimeIn(f.rest)
	}
	return f.primes, f.rest, cmp.Or(ctx.Err(), err)
}

// quickBits is the length up to which dividing out a prime is too quick to be worth stopping.
const quickBits = 1 << 12

// A factorization has a number as the product of rest and primes, which are in ascending order.
type factorization struct {
	ctx    context.Context
	stop   cancel.Signal // for divideOut
	search bool
	primes []*big.Int
	rest   *big.Int
}

// divideOut moves every factor p from rest to primes, or none if it is stopped.
func (f *factorization) divideOut(p *big.Int) {
	rest, count := remove(f.rest, p, f.stop)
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

// remove divides n by d as often as it can, and also returns how often. Squaring
// d keeps that fast for a high power.
func remove(n, d *big.Int, stop cancel.Signal) (rest *big.Int, count int) {
	divides := func() bool {
		quo, rem := new(big.Int), new(big.Int)
		if long.QuoRem(quo, rem, n, d, stop); rem.Sign() != 0 || stop.Stopped() {
			return false
		}
		n = quo
		return true
	}
	if !divides() {
		return n, 0
	}
	n, count = remove(n, long.Mul(new(big.Int), d, d, stop), stop)
	if count = 1 + 2*count; divides() {
		count++
	}
	return n, count
}

// findPrimeIn divides out at least one prime of n, which is a factor of rest and
// either fits a word or has no factor below primality.SieveLimit.
func (f *factorization) findPrimeIn(n *big.Int) error {
	if n.IsUint64() {
		primes, err := Factor64(n.Uint64())
		for _, p := range slices.Compact(primes) {
			f.divideOut(new(big.Int).SetUint64(p))
		}
		return err
	}
	for _, k := range append([]uint64{2}, primality.OddPrimes()...) {
		if err := f.ctx.Err(); err != nil {
			return err
		}
		if int(k) > n.BitLen()/16 {
			break
		}
		if root := long.ExactRoot(n, int64(k), f.ctx.Done()); root != nil {
			return f.findPrimeIn(root)
		}
	}
	arithmetic := field.New(n, f.ctx.Done())
	defer arithmetic.Close()
	if is := primality.BailliePSW(arithmetic); f.ctx.Err() != nil {
		return f.ctx.Err()
	} else if is {
		f.divideOut(n)
		return nil
	}
	if !f.search {
		return ErrNotPrime
	}
	d := factoring.Split(arithmetic)
	if d == nil {
		return f.ctx.Err()
	}
	return f.findPrimeIn(d)
}
