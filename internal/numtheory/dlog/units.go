package dlog

// This file chooses the method for units modulo an odd number, by what can be learnt of the order
// of the base.

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// amongUnits returns the least x with g^x = a, for units modulo an odd number whose factors are
// powers, or unknown if that is empty. If there is no such x below the bound, it returns nil or
// any number, so Least checks the result.
func amongUnits(ctx context.Context, mod units.Mod, g, a, bound *big.Int, powers factors.List) *big.Int {
	soughtBits := 0
	if bound != nil {
		if bound.Cmp(twoTo(tuning.LogTableBits)) <= 0 {
			return byTable(mod, g, a, bound.Uint64())
		}
		soughtBits = min(bound.BitLen(), tuning.LogFactorBits)
	}
	if !mod.M.IsUint64() {
		if x, final := searchTable(mod, g, a, 1<<tuning.QuickLogBits); final {
			return x
		}
	}
	complete := true // the order of g is known, with all its factors
	if len(powers) == 0 {
		if part := partNearOne(mod, g); !units.IsOne(part) {
			return afterLifting(ctx, mod, part, g, a, bound)
		}
		primes, rest, err := factoring.Factor(ctx, mod.M, factoring.Goal{MaxBits: soughtBits})
		if err != nil {
			return nil
		}
		powers, complete = factors.Group(primes, mod.Stop), units.IsOne(rest)
	}
	orders := make([]units.PartialOrder, len(powers))
	for i, p := range powers {
		orders[i] = units.OrderModPrime(ctx, g, p.Base, soughtBits)
		if cancel.Err(ctx) != nil {
			return nil
		}
		complete = complete && units.IsOne(orders[i].Unfactored)
	}
	x := byKnownPrimes(g, a, bound, powers, orders, mod.Stop)
	if x == nil {
		return nil
	}
	if !complete {
		base, target := x.problem(mod, g, a)
		if !x.narrow(ofUnknownOrder(ctx, mod, base, target, x.countBelow(bound, mod.Stop)), big.NewInt(1), mod.Stop) {
			return nil
		}
	}
	return x.first
}

// partNearOne returns the greatest divisor of the modulus whose primes all divide g-1. For
// Paillier's base 1+n, that is all of n².
func partNearOne(mod units.Mod, g *big.Int) *big.Int {
	return factors.GCD(mod.Exp(mod.Reduce(units.MinusOne(g)), big.NewInt(int64(mod.M.BitLen()))), mod.M, mod.Stop)
}

// afterLifting solves g^x = a for amongUnits, where part is the result of partNearOne. It works
// modulo that part by lifting, which needs no factors, and then modulo the rest.
func afterLifting(ctx context.Context, mod units.Mod, part, g, a, bound *big.Int) *big.Int {
	near := units.Mod{M: part, Stop: mod.Stop}
	rest := units.Mod{M: long.Quo(new(big.Int), mod.M, part, mod.Stop), Stop: mod.Stop}
	log, order := byLifting(near, near.Reduce(g), near.Reduce(a))
	if log == nil || mod.Stop.Stopped() || units.IsOne(rest.M) {
		return log
	}
	x := progression{log, order}
	base, target := x.problem(rest, g, a)
	if !x.narrow(amongUnits(ctx, rest, base, target, x.countBelow(bound, mod.Stop), nil), big.NewInt(1), mod.Stop) {
		return nil
	}
	return x.first
}

// ofUnknownOrder solves g^x = a by a search below the bound, which is not nil, where the order
// of g could not be factored. A solution that the walks find is the least only if it is below
// that order, so it then searches for the order too.
func ofUnknownOrder(ctx context.Context, mod units.Mod, g, a, bound *big.Int) *big.Int {
	if bound.Cmp(twoTo(tuning.LogTableBits)) <= 0 {
		return byTable(mod, g, a, bound.Uint64())
	}
	if x, final := searchTable(mod, g, a, 1<<tuning.LogTableBits); final {
		return x
	}
	r, found := runKangaroos(mod, g, a, bound, true, exponents.givesAnything)
	switch {
	case !found:
		return nil
	case !r.givesLog(): // the walkers have gone round the whole group
		return belowOrder(mod, g, a, bound, orderFrom(ctx, mod, g, r.d.Abs(r.d)))
	}
	x := r.log()
	reach := x
	if x.Sign() < 0 {
		reach = new(big.Int).Sub(bound, x)
	}
	if multiple := multipleOfOrder(mod, g, reach); multiple != nil {
		return long.Mod(x, x, orderFrom(ctx, mod, g, multiple), mod.Stop)
	}
	if x.Sign() < 0 {
		return nil
	}
	return x
}

// orderFrom returns the order of g, given a multiple of it that is short enough to factor. Once
// ctx is done it returns that multiple.
func orderFrom(ctx context.Context, mod units.Mod, g, multiple *big.Int) *big.Int {
	powers, err := factoring.Of(ctx, multiple)
	if err != nil {
		return multiple
	}
	return mod.Order(g, powers).Product(factors.Power.Value, mod.Stop)
}

// belowOrder solves g^x = a for ofUnknownOrder, once the order of g has turned up and the table
// has found no logarithm. It searches with kangaroos. Rho would be faster, but it never ends if
// a is no power of g, and without the primes of the modulus there is no test for that.
func belowOrder(mod units.Mod, g, a, bound, order *big.Int) *big.Int {
	if order.BitLen() <= tuning.LogTableBits || !units.IsOne(mod.Exp(a, order)) {
		return nil
	}
	if order.Cmp(bound) < 0 {
		bound = order
	}
	x := byKangaroos(mod, g, a, bound, true)
	if x == nil {
		return nil
	}
	return long.Mod(x, x, order, mod.Stop)
}
