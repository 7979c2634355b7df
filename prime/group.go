package prime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/factors"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
)

// ErrNoRoot is wrapped by the error for a square root or a primitive root that
// does not exist.
var ErrNoRoot = errors.New("no root")

// Phi returns Euler's totient of n > 0, for which it factors n.
func Phi(ctx context.Context, n *big.Int) (*big.Int, error) {
	powers, err := factors.Of(ctx, n, Factor)
	if err != nil {
		return nil, err
	}
	return unlessDone(ctx, powers.Product(factors.Power.Phi, ctx.Done()))
}

// Lambda returns Carmichael's function of n > 0: the least k > 0 with x^k = 1
// mod n for every x that is coprime to n. It factors n.
func Lambda(ctx context.Context, n *big.Int) (*big.Int, error) {
	powers, err := factors.Of(ctx, n, Factor)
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

// power returns x^e mod m > 0, or any value once ctx is done.
func power(ctx context.Context, x, e, m *big.Int) *big.Int {
	z := new(big.Int)
	modbig.ExpBig(z, x, e, m, ctx.Done())
	return z
}

// isOne reports whether x, the power of a unit, is 1. Modulo 1 that is 0.
func isOne(x *big.Int) bool { return x.BitLen() <= 1 }

// Order returns the least k > 0 with x^k = 1 mod m. If x is not coprime to m
// there is none, and the error wraps [inverse.ErrNoInverse]. It factors m, and
// p-1 for each prime p of m.
func Order(ctx context.Context, x, m *big.Int) (*big.Int, error) {
	if err := args.Big(m, x); err != nil {
		return nil, err
	}
	stop := ctx.Done()
	if gcd := factors.GCD(new(big.Int).Abs(x), m, stop); !isOne(gcd) {
		return nil, cmp.Or[error](ctx.Err(), &inverse.NoInverseError{GCD: gcd, Index: -1})
	}
	powers, err := factors.Of(ctx, m, Factor)
	if err != nil {
		return nil, err
	}
	lambdaPowers, err := powers.OfLambda(ctx, Factor)
	if err != nil {
		return nil, err
	}
	lambda, order := powers.Lambda(stop), big.NewInt(1)
	for _, q := range lambdaPowers {
		// The order of y is the power of q in that of x.
		for y := power(ctx, x, long.Quo(new(big.Int), lambda, q.Value(stop), stop), m); ctx.Err() == nil && !isOne(y); y = power(ctx, y, q.Prime, m) {
			long.Mul(order, order, q.Prime, stop)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return unlessDone(ctx, order)
}

// factorIfPrimePower returns the factors of m, but may leave some out if its odd
// part is no prime power.
func factorIfPrimePower(ctx context.Context, m *big.Int) (factors.List, error) {
	primes, _, err := factor(ctx, m, false)
	if errors.Is(err, ErrNotPrime) {
		err = nil
	}
	return factors.Group(primes, ctx.Done()), cmp.Or(err, ctx.Err())
}

// PrimitiveRoot returns the least generator of the units modulo m. There is one
// only if m is 1, 2, 4, or a power of an odd prime or twice that. It factors p-1
// for that prime.
func PrimitiveRoot(ctx context.Context, m *big.Int) (*big.Int, error) {
	if err := args.Big(m); err != nil {
		return nil, err
	}
	powers, err := factorIfPrimePower(ctx, m)
	if err != nil {
		return nil, err
	}
	stop := ctx.Done()
	phi := powers.Product(factors.Power.Phi, stop)
	if powers.Product(factors.Power.Value, stop).Cmp(m) != 0 || phi.Cmp(powers.Lambda(stop)) != 0 {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w: only 1, 2, 4, p^k and 2p^k have a primitive root", ErrNoRoot))
	}
	phiPowers, err := powers.OfLambda(ctx, Factor)
	if err != nil {
		return nil, err
	}
	for g := new(big.Int); ctx.Err() == nil; g.Add(g, big.NewInt(1)) {
		if new(big.Int).GCD(nil, nil, g, m).BitLen() == 1 && !slices.ContainsFunc(phiPowers, func(q factors.Power) bool {
			return ctx.Err() != nil || isOne(power(ctx, g, long.Quo(new(big.Int), phi, q.Prime, stop), m))
		}) && ctx.Err() == nil {
			return g, nil
		}
	}
	return nil, ctx.Err()
}
