package group

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/factoring"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/roots"
	"github.com/modarith/modarith/internal/rings/units"
	"github.com/modarith/modarith/prime"
)

var errNoRoot = errs.OfKind(&prime.ErrNoRoot, "no root: the number is no such power modulo the modulus")

// Root returns the least x >= 0 with x^k = a mod m. If there is none, the error wraps
// [prime.ErrNoRoot]. k may be negative or 0.
//
// If a mod m is a k-th power as it stands, it needs no factors of m. Otherwise the time is mostly
// that for finding them, unless the roots are both many and sparse. Picking the least of n roots
// takes about sqrt(n) steps if they come from many primes, n if from one, and never more than m/n.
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
	} else if root := plainRoot(k, a, limit, mod.Stop); root != nil {
		least = []*big.Int{root}
	} else {
		if powers == nil {
			if powers, err = factoring.Of(ctx, m); err != nil {
				return nil, err
			}
		}
		least = roots.Least(ctx, k, a, m, powers, limit)
	}
	if err := ctx.Err(); err != nil || least == nil {
		return nil, cmp.Or(err, errNoRoot)
	}
	return least, nil
}

// rootsOfOne solves x^0 = a, which every x does or none.
func rootsOfOne(mod units.Mod, a *big.Int, limit int) (least []*big.Int) {
	if mod.Reduce(units.Less(a)).Sign() != 0 {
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

// plainRoot returns the root of a among the integers, if it has one and only the least is wanted.
// No smaller number has a power large enough to wrap around the modulus.
func plainRoot(k, a *big.Int, limit int, stop cancel.Signal) *big.Int {
	switch {
	case limit > 1:
		return nil
	case a.BitLen() <= 1 || k.BitLen() == 1:
		return a
	case k.Cmp(big.NewInt(int64(a.BitLen()))) >= 0:
		return nil
	}
	return long.ExactRoot(a, k.Int64(), stop)
}
