package group

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/dlog"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// ErrNoLog is wrapped by the error for a logarithm that does not exist.
var ErrNoLog = errors.New("no logarithm")

// Log returns the least x >= 0 with g^x = a mod m. If there is none, the error wraps [ErrNoLog].
//
// It factors m, and for each prime p of m as much of p-1 as the order of g needs. Then it takes
// about sqrt(q) products for the largest prime q of that order, or a few times sqrt(x) if that is
// less. So 2^60 takes seconds on a word, and 2^80 is out of reach. It needs a few MiB of memory.
// Primes of m that divide g-1 need not be found, so Paillier's base 1+n takes no search.
func Log(ctx context.Context, g, a, m *big.Int, primes ...*big.Int) (*big.Int, error) {
	return logarithm(ctx, g, a, m, nil, primes, "no logarithm: the target is no power of the base")
}

// LogBelow is [Log] for an x below a positive bound. It takes at most a few times sqrt(bound)
// products, and fewer if the order of g has small factors. It does not wait for factors
// that are hard to find, so it suits any Diffie-Hellman group or RSA modulus. To search from
// some other number up, divide a by that power of g.
//
// Above 2^32, the search is by random walks. Its result is always a logarithm. That it is the
// least, or that there is none, is wrong with a chance of about 2^-40 if the walks behave as
// random. To be that sure of the latter takes 48*sqrt(bound) products.
func LogBelow(ctx context.Context, g, a, m, bound *big.Int, primes ...*big.Int) (*big.Int, error) {
	switch {
	case bound == nil:
		return nil, errs.ErrNil
	case bound.Sign() <= 0:
		return nil, errs.OfKind(&errs.ErrArgument, "the bound must be positive")
	}
	return logarithm(ctx, g, a, m, bound, primes, "no logarithm below the bound")
}

func logarithm(ctx context.Context, g, a, m, bound *big.Int, primes []*big.Int, ifNone string) (*big.Int, error) {
	powers, err := given(ctx, m, primes, g, a)
	if err != nil {
		return nil, err
	}
	x := dlog.Least(ctx, g, a, m, bound, powers)
	if err := ctx.Err(); err != nil || x == nil {
		return nil, cmp.Or(err, errs.OfKind(&ErrNoLog, ifNone))
	}
	return x, nil
}
