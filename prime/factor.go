package prime

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// Factor64 returns the prime factors of n > 0, in ascending order and with repeats.
func Factor64(n uint64) ([]uint64, error) {
	if n == 0 {
		return nil, errNotPositive
	}
	return factoring.AppendWord(nil, n), nil
}

// Factor returns the prime factors of n > 0, in ascending order and with repeats,
// and a rest of 1.
//
// It searches with elliptic curves, on all cores, so its time depends mostly on the second
// largest factor: for a number of 512 bits, well under a second if that has 60 bits, and
// minutes if it has 110. Two primes that are close together, and a prime p for which p-1 has
// only small factors, are found at any size. It does not sieve, and cannot break a sound
// RSA key.
//
// If ctx is done first, it returns the primes that it has found, the rest of n,
// and the context's error.
func Factor(ctx context.Context, n *big.Int) (primes []*big.Int, rest *big.Int, err error) {
	if err := checkPositive(n); err != nil {
		return nil, nil, err
	}
	return factoring.Factor(ctx, n, factoring.Goal{})
}

func checkPositive(n *big.Int) error {
	switch {
	case n == nil:
		return errs.ErrNil
	case n.Sign() <= 0:
		return errNotPositive
	}
	return nil
}

// powersOf returns the factors of a number that a user gave.
func powersOf(ctx context.Context, n *big.Int) (factors.List, error) {
	if err := checkPositive(n); err != nil {
		return nil, err
	}
	return factoring.Of(ctx, n)
}
