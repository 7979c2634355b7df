package group

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/roots"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/prime"
)

var errNoRoot = errs.OfKind(&prime.ErrNoRoot, "no root: the number is no such power modulo the modulus")

// Root returns the least x >= 0 with x^k = a mod m. If there is none, the error wraps
// [prime.ErrNoRoot]. k may be negative or 0.
//
// It needs no factors of m if x^k wraps around m only a few times: up to four million, for an m of
// 1,024 bits or more. Otherwise the time is mostly that for finding them, unless the roots are both
// many and sparse. Picking the least of n roots takes about sqrt(n) steps if they come from many
// primes, n if from one, and never more than m/n.
func Root(ctx context.Context, k, a, m *big.Int, primes ...*big.Int) (*big.Int, error) {
	least, err := Roots(ctx, k, a, m, 1, primes...)
	if err != nil {
		return nil, err
	}
	return least[0], nil
}

// Roots is [Root] for all the roots below m, in rising order. If there are more than limit, which
// must be positive, it returns that many of the least. Once it holds many millions, growing that
// list can delay its return past the end of the context.
func Roots(ctx context.Context, k, a, m *big.Int, limit int, primes ...*big.Int) ([]*big.Int, error) {
	powers, err := given(ctx, m, primes, k, a)
	if err != nil {
		return nil, err
	} else if limit <= 0 {
		return nil, errs.OfKind(&errs.ErrArgument, "the limit on the count of roots must be positive")
	}
	mod := units.Mod{M: m, Stop: ctx.Done()}
	a = mod.Reduce(a)
	if k.Sign() < 0 && !modbig.InverseBig(a, a, m, mod.Stop) {
		return nil, cmp.Or(ctx.Err(), errNoRoot)
	}
	var least []*big.Int
	if k = new(big.Int).Abs(k); k.Sign() == 0 {
		least = rootsOfOne(mod, a, limit)
	} else if least, err = leastRoots(ctx, k, a, m, powers, limit); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil || least == nil {
		return nil, cmp.Or(err, errNoRoot)
	}
	return least, nil
}

// rootsOfOne solves x^0 = a, which every x does or none.
func rootsOfOne(mod units.Mod, a *big.Int, limit int) (least []*big.Int) {
	if mod.Reduce(units.MinusOne(a)).Sign() != 0 {
		return nil
	}
	for i := 0; i < limit && !mod.Stop.StoppedAt(i); i++ {
		x := big.NewInt(int64(i))
		if x.Cmp(mod.M) >= 0 {
			break
		}
		least = append(least, x)
	}
	return least
}

// maxWraps bounds how often the power of a small root may wrap around a modulus that is hard to
// factor. Trying them all takes about a fifth of a second.
const maxWraps = 1 << 22

// leastRoots is Roots for a positive k and a reduced a. powers are the factors of m, or nil.
func leastRoots(ctx context.Context, k, a, m *big.Int, powers factors.List, limit int) ([]*big.Int, error) {
	stop := ctx.Done()
	// Each search for a small root takes less time than the step that follows it: first a test of
	// m for primality, and then a search for its factors.
	mayBeHard, wraps := powers == nil && !m.IsUint64(), 1
	if mayBeHard {
		wraps = min(m.BitLen(), 1<<11)
	}
	if limit == 1 {
		if root := roots.Small(k, a, m, wraps, stop); root != nil {
			return []*big.Int{root}, nil
		}
	}
	if powers == nil {
		primes, rest, err := factoring.Factor(ctx, m, factoring.Goal{MaxBits: factoring.NoSearch})
		if err != nil {
			return nil, err
		}
		if !units.IsOne(rest) {
			if limit == 1 {
				if root := roots.Small(k, a, m, min(4*wraps*wraps, maxWraps), stop); root != nil {
					return []*big.Int{root}, nil
				}
			}
			others, _, err := factoring.Factor(ctx, rest, factoring.Goal{})
			if err != nil {
				return nil, err
			}
			primes = append(primes, others...)
		}
		powers = factors.Group(primes, stop)
	}
	return roots.Least(ctx, k, a, m, powers, limit), nil
}
