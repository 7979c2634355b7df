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

// A rootSet describes the solutions of x^k = a modulo a power of the prime p. They form count
// residue classes modulo period, which is a power of p too. If a is 0, the only class is 0.
// Otherwise a = unit * p^v, and each root is scale = p^(v/k) times a k-th root of unit modulo
// modulus, which is the original power of p over p^v.
type rootSet struct {
	count, period, scale *big.Int

	unit    *big.Int // nil if the only class is 0
	k       *big.Int // the exponent, reduced to the range from 1 to the number of units
	modulus factors.Power
	kPower  *big.Int // the greatest power of p that divides k
}

// newRootSet reports whether x^k = a has solutions modulo p, and counts them, but finds none.
func newRootSet(k, a *big.Int, p factors.Power, stop cancel.Signal) (s rootSet, exists bool) {
	power := func(exp int) *big.Int { return long.Pow(p.Base, uint64(exp), stop) }
	short := p.Exp // min(k, p.Exp), which serves for k beside the exponents of p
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

	// The units are the product of two cyclic groups: the roots of unity (p-1 of them, or ±1 if
	// p is 2 and k is even), and the units that are 1 modulo p^low. Raising to k sends count
	// roots of unity to each image. It takes the second group to the units that are 1 modulo
	// p^(low+ofP), and so loses the top ofP digits of a root in base p. The other digits are
	// kept, and set the period.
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

// solve returns one root, and a root of unity, turn: multiplying by its powers gives a root in
// each of the other classes. Once ctx is done, both may be nil.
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

// lift turns y, a solution of y^k = a modulo the prime p, into one modulo s.modulus, which is
// known to exist. kPower is the greatest power of p that divides k.
//
// It is Newton's method. If a/y^k is 1 + k*δ, then y*(1+δ) is a root but for terms in k*δ².
// Since a root exists, δ starts as a multiple of p, or of 4 if p is 2 and k is even, and each
// step about doubles the factors p in δ.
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

// modPrime returns a solution of x^k = a modulo the odd prime p, where a is a unit that is known
// to have one. It also returns turn, a unit of the order count = gcd(k, p-1). Both may be nil
// once ctx is done.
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
