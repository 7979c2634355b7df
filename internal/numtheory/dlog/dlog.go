// Package dlog finds discrete logarithms, in bounded memory. It takes the modulus apart, and
// the order of the base as Pohlig and Hellman do. What is left goes to baby steps and giant
// steps if it is small, and otherwise to Pollard's rho or kangaroos.
//
// A function returns nil if there is no logarithm, and anything once it is stopped. A bound
// that is nil is no bound. Nothing here is constant time.
package dlog

import (
	"context"
	"math/big"
	"slices"
	"sort"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// Least returns the least x >= 0 with g^x = a mod m, if that is below the bound. known is the
// factors of m, or nil.
func Least(ctx context.Context, g, a, m, bound *big.Int, known factors.List) *big.Int {
	stop := cancel.Signal(ctx.Done())
	mod := units.Mod{M: m, Stop: stop}
	g, a = mod.Reduce(g), mod.Reduce(a)

	// Modulo the part of m whose primes divide g, the powers gain factors until they are 0. So
	// only one of them, or all from some point on, can have the same factors as a.
	shared := factors.GCD(mod.Exp(g, big.NewInt(int64(m.BitLen()))), m, stop)
	ofTarget := units.Mod{M: factors.GCD(a, shared, stop), Stop: stop}
	first := sort.Search(ofTarget.M.BitLen(), func(x int) bool { return ofTarget.Exp(g, big.NewInt(int64(x))).Sign() == 0 })
	x := progression{big.NewInt(int64(first)), big.NewInt(1)}

	if ofTarget.M.Cmp(shared) == 0 {
		coprime := long.Quo(new(big.Int), m, shared, stop)
		twos := coprime.TrailingZeroBits()
		odd := units.Mod{M: coprime.Rsh(coprime, twos), Stop: stop}
		if twos > 0 && !x.narrowByTwos(g, a, int(twos), stop) {
			return nil
		}
		if odd.M.BitLen() > 1 && !stop.Stopped() {
			if !units.IsOne(factors.GCD(a, odd.M, stop)) {
				return nil
			}
			base, target := x.problem(odd, g, a)
			known = slices.DeleteFunc(slices.Clone(known), func(p factors.Power) bool {
				return stop.Stopped() || long.Mod(new(big.Int), odd.M, p.Base, stop).Sign() != 0
			})
			if !x.narrow(amongUnits(ctx, odd, base, target, x.countBelow(bound, stop), known), big.NewInt(1), stop) {
				return nil
			}
		}
	}
	// Each step above took what any solution must satisfy. That may still be none.
	if bound != nil && x.first.Cmp(bound) >= 0 || mod.Exp(g, x.first).Cmp(a) != 0 {
		return nil
	}
	return x.first
}

// A progression is the exponents first + step*y, for y >= 0, that may still be solutions.
type progression struct{ first, step *big.Int }

// problem turns the base and the target for x into those for y. g is a unit.
func (x *progression) problem(mod units.Mod, g, a *big.Int) (base, target *big.Int) {
	return mod.Exp(g, x.step), mod.Mul(a, mod.Exp(g, new(big.Int).Neg(x.first)))
}

// narrow keeps the exponents that have that y modulo the period. It reports false if y is nil.
func (x *progression) narrow(y, period *big.Int, stop cancel.Signal) bool {
	if y == nil || stop.Stopped() {
		return false
	}
	offset := long.Mul(new(big.Int), x.step, y, stop)
	x.first, x.step = offset.Add(offset, x.first), long.Mul(new(big.Int), x.step, period, stop)
	return true
}

// countBelow turns a bound for x into one for y.
func (x *progression) countBelow(bound *big.Int, stop cancel.Signal) *big.Int {
	if bound == nil {
		return nil
	}
	count := new(big.Int).Sub(bound, x.first)
	if count.Sign() <= 0 {
		return count.SetInt64(0)
	}
	return long.Quo(count, units.MinusOne(count.Add(count, x.step)), x.step, stop)
}

func twoTo(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }
