package roots

import (
	"context"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/dlog"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// A rootSet is the roots modulo a power of p. They are count classes modulo period, which is a
// power of p too. Each is scale times a root of the unit, unless the only class is 0.
type rootSet struct {
	count, period, scale *big.Int

	unit    *big.Int // nil if the only class is 0
	k       *big.Int // acts on units as the exponent does
	modulus factors.Power
	kPower  *big.Int // the power of p in k
}

// newRootSet tells whether there are roots, and counts them, but finds none.
func newRootSet(k, a *big.Int, p factors.Power, stop cancel.Signal) (s rootSet, exists bool) {
	power := func(exp int) *big.Int { return long.Pow(p.Base, uint64(exp), stop) }
	short := p.Exp // k, or as good as that where it is compared with exponents of p
	if k.Cmp(big.NewInt(int64(short))) < 0 {
		short = int(k.Int64())
	}
	if a = long.Mod(new(big.Int), a, p.Value(stop), stop); a.Sign() == 0 || stop.Stopped() {
		scale := power((p.Exp + short - 1) / short)
		return rootSet{count: big.NewInt(1), period: scale, scale: scale}, true
	}
	unit, v := factors.Remove(a, p.Base, stop)
	if v%short != 0 || stop.Stopped() {
		return s, false
	}
	s = rootSet{scale: power(v / short), unit: unit, modulus: factors.Power{Base: p.Base, Exp: p.Exp - v}}
	s.k = long.Mod(new(big.Int), units.MinusOne(k), s.modulus.Phi(stop), stop)
	_, ofP := factors.Remove(s.k.Add(s.k, big.NewInt(1)), p.Base, stop)
	s.kPower = power(ofP)

	// The units are a group of roots of unity, times the cyclic group of those that are 1 modulo
	// p^low. Raising to k keeps one in count of the former, and moves the latter up by ofP digits.
	low, less := 1, units.MinusOne(p.Base)
	if s.count = factors.GCD(s.k, less, stop); p.Base.Bit(0) == 0 && ofP > 0 {
		low, s.count = 2, big.NewInt(2)
	}
	kept := max(s.modulus.Exp-ofP, low)
	if kept == 2 && low == 2 { // 1 and -1 modulo 4 are all the odd numbers
		kept, s.count = 1, big.NewInt(1)
	}
	s.period = power(v/short + kept)
	onPrime, onPower := units.Mod{M: p.Base, Stop: stop}, units.Mod{M: power(min(s.modulus.Exp, ofP+low)), Stop: stop}
	return s, units.IsOne(onPrime.Exp(unit, long.Quo(new(big.Int), less, s.count, stop))) && units.IsOne(onPower.Exp(unit, less))
}

// solve returns one root, and a root of unity whose powers turn it into the other classes.
func (s *rootSet) solve(ctx context.Context) (root, turn *big.Int) {
	if s.unit == nil {
		return new(big.Int), big.NewInt(1)
	}
	stop := cancel.Signal(ctx.Done())
	root, turn = big.NewInt(1), big.NewInt(-1)
	if p := s.modulus.Base; p.Bit(0) == 1 {
		if root, turn = modPrime(ctx, s.k, s.unit, p, s.count); root == nil {
			return nil, nil
		}
		turn = s.lift(turn, big.NewInt(1), s.count, big.NewInt(1), stop)
	}
	return long.Mul(new(big.Int), s.scale, s.lift(root, s.unit, s.k, s.kPower, stop), stop), turn
}

// lift turns y, a root of y^k = a modulo p, into one modulo the set's modulus, which is known to
// exist. kPower is the power of p in k.
//
// It is Newton's method. If a/y^k is 1 + k*δ, then y*(1+δ) is a root but for terms in k*δ². Since
// a root exists, δ starts as a multiple of p, or of 4 for an even k, and each step doubles that.
func (s *rootSet) lift(y, a, k, kPower *big.Int, stop cancel.Signal) *big.Int {
	if s.modulus.Exp == 1 {
		return y
	}
	mod := units.Mod{M: s.modulus.Value(stop), Stop: stop}
	overK, minusK := mod.Inverse(long.Quo(new(big.Int), k, kPower, stop)), new(big.Int).Neg(k)
	for {
		ratio := mod.Mul(a, mod.Exp(y, minusK))
		if units.IsOne(ratio) || stop.Stopped() {
			return y
		}
		delta := mod.Mul(long.Quo(ratio, units.MinusOne(ratio), kPower, stop), overK)
		y = mod.Mul(y, delta.Add(delta, big.NewInt(1)))
	}
}

// modPrime returns a root of x^k = a modulo the odd prime p, where a unit one exists, and a number
// of the order count = gcd(k, p-1). It returns nil once ctx is done.
//
// This is the method of Adleman, Manders and Miller. Inverting k modulo the part of p-1 that is
// coprime to it gives a root but for an error, whose order has only primes of count. A logarithm
// in the subgroup of each such prime then removes it.
func modPrime(ctx context.Context, k, a, p, count *big.Int) (root, turn *big.Int) {
	stop := cancel.Signal(ctx.Done())
	mod, less := units.Mod{M: p, Stop: stop}, units.MinusOne(p)
	ofCount, err := factoring.Of(ctx, count)
	if err != nil {
		return nil, nil
	}
	coprime, subgroups := less, slices.Clone(ofCount)
	for i, q := range ofCount {
		coprime, subgroups[i].Exp = factors.Remove(coprime, q.Base, stop)
	}
	root, turn = mod.Exp(a, units.Mod{M: coprime, Stop: stop}.Inverse(k)), big.NewInt(1)
	for i, q := range subgroups {
		size := q.Value(stop)
		others := long.Quo(new(big.Int), less, size, stop)
		var generator *big.Int
		for g := big.NewInt(2); generator == nil; g.Add(g, big.NewInt(1)) {
			if !units.IsOne(mod.Exp(g, long.Quo(new(big.Int), less, q.Base, stop))) || stop.Stopped() {
				generator = mod.Exp(g, others)
			}
		}
		if q.Exp -= ofCount[i].Exp; q.Exp > 0 { // now the order of generator^k
			// Raising to others leaves only this subgroup's part of the error, to that power.
			part := mod.Exp(mod.Mul(a, mod.Exp(root, new(big.Int).Neg(k))), others)
			x := dlog.OfPrimePower(mod, mod.Exp(mod.Exp(generator, k), others), part, q, nil)
			if x == nil {
				return nil, nil
			}
			root = mod.Mul(root, mod.Exp(generator, x))
		}
		turn = mod.Mul(turn, mod.Exp(generator, q.Value(stop)))
	}
	return root, turn
}
