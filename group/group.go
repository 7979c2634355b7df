// Package group undoes a power modulo any m: it finds the base, which is a root, or the
// exponent, which is a discrete logarithm. No number has to be coprime to m.
//
// Both need the prime factors of m, and find them as [prime.Factor] does. A caller who knows
// them may pass them last, with repeats and in any order. It is an error if their product is
// not m, and if one is not prime the error wraps [prime.ErrNotPrime].
//
// Nothing here is constant time.
//
// A function returns within about 100 ms of the end of its context, whatever the size of the
// numbers. If the context ended before the work did, it returns the context's error.
package group

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/args"
)

// given checks the arguments, and returns the factors of m, or nil if no primes were given.
func given(ctx context.Context, m *big.Int, primes []*big.Int, operands ...*big.Int) (factors.List, error) {
	if err := cmp.Or(args.Big(m, operands...), args.NotNil(primes...), ctx.Err()); err != nil || len(primes) == 0 {
		return nil, err
	}
	return factoring.Given(ctx, m, primes)
}
