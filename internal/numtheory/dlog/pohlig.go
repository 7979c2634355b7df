package dlog

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// A share is what remains of g^x = a within one cyclic subgroup, whose order is a prime power.
// Solving it gives x modulo that order.
type share struct {
	mod   units.Mod
	order factors.Power // of g
	g, a  *big.Int
	lifts bool // mod is a power of the order's prime, and g is 1 modulo that prime
}

// byKnownPrimes is the method of Pohlig and Hellman. powers are prime powers that divide an odd
// modulus, and orders[i] is what is known of the order of g modulo the prime of powers[i]. It
// solves for x modulo the known part of those orders, and returns the exponents that are left,
// or nil if it sees that no solution is below the bound.
func byKnownPrimes(g, a, bound *big.Int, powers factors.List, orders []units.PartialOrder, stop cancel.Signal) *progression {
	var shares []share
	for i, p := range powers {
		mod, known, unfactored := units.Mod{M: p.Base, Stop: stop}, orders[i].Known, orders[i].Unfactored
		order := long.Mul(new(big.Int), known.Product(factors.Power.Value, stop), unfactored, stop) // of g, or a multiple of it
		// The units modulo a prime are cyclic, so a^order = 1 holds just if a^unfactored is a
		// power of g^unfactored.
		if !units.IsOne(mod.Exp(a, order)) || stop.Stopped() {
			return nil
		}
		gs, as := mod.Parts(mod.Exp(g, unfactored), known), mod.Parts(mod.Exp(a, unfactored), known)
		for j, q := range known {
			shares = append(shares, share{mod: mod, order: q, g: gs[j], a: as[j]})
		}
		if p.Exp > 1 {
			mod.M = p.Value(stop)
			if base := mod.Exp(g, order); !units.IsOne(base) {
				_, v := factors.Remove(units.MinusOne(base), p.Base, stop)
				shares = append(shares, share{mod, factors.Power{Base: p.Base, Exp: max(p.Exp-v, 1)}, base, mod.Exp(a, order), true})
			}
		}
	}
	// Each prime needs only its largest share. Small primes go first, as each leaves less of
	// the bound for the large ones.
	cancel.SortFunc(shares, func(s, t share) int {
		return cmp.Or(s.order.Base.Cmp(t.order.Base), t.order.Exp-s.order.Exp, s.cost()-t.cost())
	}, stop)
	x := progression{new(big.Int), big.NewInt(1)}
	for _, s := range slices.CompactFunc(shares, func(s, t share) bool { return s.order.Base.Cmp(t.order.Base) == 0 }) {
		period := units.Mod{M: s.order.Value(stop), Stop: stop}
		within := progression{period.Reduce(x.first), period.Reduce(x.step)}
		s.g, s.a = within.problem(s.mod, s.g, s.a)
		var y *big.Int
		if s.lifts {
			y, _ = byLifting(s.mod, s.g, s.a)
		} else {
			y = OfPrimePower(s.mod, s.g, s.a, s.order, x.countBelow(bound, stop))
		}
		if !x.narrow(y, period.M, stop) {
			return nil
		}
	}
	return &x
}

// cost ranks shares that have the same order, the cheapest to solve first. Lifting needs no
// search.
func (s *share) cost() int {
	if s.lifts {
		return 0
	}
	return s.mod.M.BitLen()
}

// OfPrimePower returns the least x with g^x = a modulo a prime, where the order of g is exactly
// the prime power order, and a is a power of g. It may return nil if x is not below the bound.
func OfPrimePower(mod units.Mod, g, a *big.Int, order factors.Power, bound *big.Int) *big.Int {
	switch {
	case mod.Stop.Stopped():
		return nil
	case units.IsOne(a):
		return new(big.Int)
	case order.Exp == 1:
		return ofPrime(mod, g, a, order.Base, bound)
	}
	// Write x in base q, the prime of the order. Raising g and a to q^high.Exp leaves a problem
	// for the low half of the digits alone. With those divided out, what is left gives the high
	// half. Neither half is more than x, so the bound holds for both.
	low, high := order, order
	low.Exp, high.Exp = order.Exp/2, order.Exp-order.Exp/2
	cofactor := high.Value(mod.Stop)
	x := progression{OfPrimePower(mod, mod.Exp(g, cofactor), mod.Exp(a, cofactor), low, bound), low.Value(mod.Stop)}
	if x.first == nil {
		return nil
	}
	g, a = x.problem(mod, g, a)
	if !x.narrow(OfPrimePower(mod, g, a, high, bound), cofactor, mod.Stop) {
		return nil
	}
	return x.first
}

// ofPrime returns the least x with g^x = a modulo a prime, where g has the prime order q, and a
// is a power of g. It may return nil if x is not below the bound.
func ofPrime(mod units.Mod, g, a, q, bound *big.Int) *big.Int {
	// Kangaroos take 2*sqrt(bound) steps, and rho 1.25*sqrt(q). So a bound well below q is best
	// searched in full by kangaroos, with no rho after them.
	exhaustive := bound != nil && bound.BitLen() < q.BitLen()-1
	switch {
	case exhaustive && bound.BitLen() <= tuning.LogTableBits:
		return byTable(mod, g, a, bound.Uint64())
	case q.BitLen() <= tuning.LogTableBits:
		return byTable(mod, g, a, q.Uint64())
	case !exhaustive: // look for a short logarithm first, which costs little beside rho
		bound = new(big.Int).Rsh(q, tuning.ShortLogShift)
	}
	var x *big.Int
	if exhaustive || q.BitLen() > tuning.ShortLogOrderBits {
		if x = byTable(mod, g, a, 1<<tuning.QuickLogBits); x == nil {
			x = byKangaroos(mod, g, a, bound, exhaustive)
		}
	}
	if x == nil && !exhaustive {
		x = byRho(mod, g, a, q)
	}
	if x == nil {
		return nil
	}
	return long.Mod(x, x, q, mod.Stop)
}

// byLifting returns the least x with g^x = a, and the order of g, or nil for both. g must be 1
// modulo every prime of the modulus, and modulo 4 if 4 divides that. The primes need not be
// known.
//
// If d is the gcd of g-1 and the modulus, then g^y = 1 + y*(g-1) modulo d². So one division gives
// y modulo d, or modulo as much of d as still fits the modulus. What remains has the base g^d,
// for which the gcd is d²: the digits double.
func byLifting(mod units.Mod, g, a *big.Int) (log, order *big.Int) {
	x := progression{new(big.Int), big.NewInt(1)}
	for stop := mod.Stop; !units.IsOne(g); {
		d := factors.GCD(units.MinusOne(g), mod.M, stop)
		digits := units.Mod{M: factors.GCD(long.Quo(new(big.Int), mod.M, d, stop), d, stop), Stop: stop}
		above, rest := new(big.Int), new(big.Int)
		long.QuoRem(above, rest, units.MinusOne(a), d, stop)
		if rest.Sign() != 0 || stop.Stopped() {
			return nil, nil
		}
		y := progression{digits.Mul(above, digits.Inverse(long.Quo(rest, units.MinusOne(g), d, stop))), digits.M}
		if !x.narrow(y.first, y.step, stop) {
			return nil, nil
		}
		g, a = y.problem(mod, g, a)
	}
	return x.first, x.step
}

// narrowByTwos keeps the exponents with g^x = a mod 2^k, for an odd g. It reports false if it
// sees that there is none.
func (x *progression) narrowByTwos(g, a *big.Int, k int, stop cancel.Signal) bool {
	mod := units.Mod{M: twoTo(k), Stop: stop}
	if a.Bit(0) == 0 {
		return false
	}
	// If the base is -1 modulo 4, its powers alternate between 1 and -1 there, so the target
	// fixes the parity of the exponent. That leaves a base that is 1 modulo 4, as byLifting
	// needs.
	if base, target := x.problem(mod, g, a); base.Bit(1) == 1 {
		x.narrow(big.NewInt(int64(target.Bit(1))), big.NewInt(2), stop)
	}
	base, target := x.problem(mod, g, a)
	y, order := byLifting(mod, base, target)
	return x.narrow(y, order, stop)
}
