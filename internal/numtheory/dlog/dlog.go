// Package dlog finds discrete logarithms, in bounded memory. It takes the modulus apart, and
// the order of the base as Pohlig and Hellman do. What is left goes to baby steps and giant
// steps if it is small, and otherwise to Pollard's rho or kangaroos.
//
// Throughout, the problem is g^x = a: g is the base, a the target, and x the logarithm. A
// function returns nil if there is no logarithm, and once it is stopped its result means
// nothing. A nil bound means that x may be of any size. Nothing here is constant time.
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

// Least returns the least x >= 0 with g^x = a mod m, or nil if there is none below the bound.
// known is the prime factors of m, or nil if they have to be found.
func Least(ctx context.Context, g, a, m, bound *big.Int, known factors.List) *big.Int {
	stop := cancel.Signal(ctx.Done())
	mod := units.Mod{M: m, Stop: stop}
	g, a = mod.Reduce(g), mod.Reduce(a)

	// shared is the part of m whose primes divide g. Modulo that, each power of g has more of
	// those primes than the last, until the powers are 0. So if a is not 0 there, only the first
	// power that gcd(a, shared) divides can be a. If a is 0 there, that power and all later ones
	// match it, and the rest of m decides among them.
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
	// Each step above only ruled exponents out, so the least that is left may still be no
	// solution.
	if bound != nil && x.first.Cmp(bound) >= 0 || mod.Exp(g, x.first).Cmp(a) != 0 {
		return nil
	}
	return x.first
}

// A progression is the exponents first + step*y, for y >= 0, that may still be solutions.
type progression struct{ first, step *big.Int }

// problem rewrites g^x = a, for a unit g, as base^y = target, where x = first + step*y.
func (x *progression) problem(mod units.Mod, g, a *big.Int) (base, target *big.Int) {
	return mod.Exp(g, x.step), mod.Mul(a, mod.Exp(g, new(big.Int).Neg(x.first)))
}

// narrow keeps only the exponents first + step*k with k = y mod period. It reports false if y is
// nil, which means that there is no solution, or if it was stopped.
func (x *progression) narrow(y, period *big.Int, stop cancel.Signal) bool {
	if y == nil || stop.Stopped() {
		return false
	}
	offset := long.Mul(new(big.Int), x.step, y, stop)
	x.first, x.step = offset.Add(offset, x.first), long.Mul(new(big.Int), x.step, period, stop)
	return true
}

// countBelow returns how many exponents of the progression are below the bound, which is the
// bound for y. It returns nil for a nil bound.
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
