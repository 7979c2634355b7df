package prime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/inverse"
)

// ErrNoRoot is wrapped by the error for a root that does not exist: a square root, a
// primitive root, or one of package group.
var ErrNoRoot = errors.New("no root")

// Phi returns Euler's totient of n > 0, for which it factors n.
func Phi(ctx context.Context, n *big.Int) (*big.Int, error) {
	powers, err := powersOf(ctx, n)
	if err != nil {
		return nil, err
	}
	return unlessDone(ctx, powers.Product(factors.Power.Phi, ctx.Done()))
}

// Lambda returns Carmichael's function of n > 0: the least k > 0 with x^k = 1
// mod n for every x that is coprime to n. It factors n.
func Lambda(ctx context.Context, n *big.Int) (*big.Int, error) {
	powers, err := powersOf(ctx, n)
	if err != nil {
		return nil, err
	}
	return unlessDone(ctx, powers.Lambda(ctx.Done()))
}

// unlessDone returns z, or the error of a context that may have cut the work on z short.
func unlessDone(ctx context.Context, z *big.Int) (*big.Int, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return z, nil
}

// Order returns the least k > 0 with x^k = 1 mod m. If x is not coprime to m
// there is none, and the error wraps [inverse.ErrNoInverse]. It factors m, and
// for each prime p of m, as much of p-1 as the order needs.
func Order(ctx context.Context, x, m *big.Int) (*big.Int, error) {
	if err := args.Big(m, x); err != nil {
		return nil, err
	}
	stop := ctx.Done()
	if gcd := factors.GCD(new(big.Int).Abs(x), m, stop); gcd.BitLen() > 1 {
		return nil, cmp.Or[error](ctx.Err(), &inverse.NoInverseError{GCD: gcd, Index: -1})
	}
	powers, err := factoring.Of(ctx, m)
	if err != nil {
		return nil, err
	}
	order, err := units.Order(ctx, x, powers)
	if err != nil {
		return nil, err
	}
	return unlessDone(ctx, order.Product(factors.Power.Value, stop))
}

// PrimitiveRoot returns the least generator of the units modulo m. There is one
// only if m is 1, 2, 4, or a power of an odd prime or twice that. It factors p-1
// for that prime.
func PrimitiveRoot(ctx context.Context, m *big.Int) (*big.Int, error) {
	if err := args.Big(m); err != nil {
		return nil, err
	}
	if m.Cmp(big.NewInt(4)) <= 0 {
		return unlessDone(ctx, units.MinusOne(m))
	}
	primes, rest, err := factoring.Factor(ctx, m, factoring.Goal{MaxBits: factoring.NoSearch})
	if err != nil {
		return nil, err
	}
	stop, twos := ctx.Done(), min(int(m.TrailingZeroBits()), len(primes))
	odd := factors.Group(primes[twos:], stop)
	if twos > 1 || len(odd) != 1 || rest.BitLen() > 1 {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w: only 1, 2, 4, p^k and 2p^k have a primitive root", ErrNoRoot))
	}
	less, err := factoring.Of(ctx, units.MinusOne(odd[0].Base))
	if err != nil {
		return nil, err
	}
	for g := big.NewInt(2); cancel.Err(ctx) == nil; g.Add(g, big.NewInt(1)) {
		if (twos == 0 || g.Bit(0) == 1) && units.Generates(g, odd[0], less, stop) {
			return unlessDone(ctx, g)
		}
	}
	return nil, ctx.Err()
}
