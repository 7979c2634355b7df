package factoring

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// Given checks the factors of m > 0 that a user has given, with repeats and in any order, and
// returns them as a list. It returns an error unless each is prime and their product is m.
func Given(ctx context.Context, m *big.Int, primes []*big.Int) (factors.List, error) {
	stop := ctx.Done()
	powers, least := factors.Group(primes, stop), int64(0)
	for _, p := range primes {
		least += int64(p.BitLen() - 1)
	}
	if least > int64(m.BitLen()) || powers.Product(factors.Power.Value, stop).Cmp(m) != 0 {
		return nil, cmp.Or(ctx.Err(), errs.OfKind(&errs.ErrArgument, "the product of the factors is not the modulus"))
	}
	for _, p := range powers {
		is, err := primality.Test(p.Base, 0, nil, stop)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		} else if !is {
			return nil, fmt.Errorf("the factor %v is %w", p.Base, errs.ErrNotPrime)
		}
	}
	return powers, nil
}
