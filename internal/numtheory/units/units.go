// Package units works in the group of units modulo a prime power. It does what it can modulo
// the prime, and lifts that. Nothing here is constant time.
package units

import (
	"context"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A Mod is arithmetic modulo M > 0. Its methods leave their operands alone, and return a new
// number from 0 to M-1. Once it is stopped, their results mean nothing.
type Mod struct {
	M    *big.Int
	Stop cancel.Signal
}

// Reduce returns x mod M.
func (m Mod) Reduce(x *big.Int) *big.Int { return long.Mod(new(big.Int), x, m.M, m.Stop) }

// Mul returns x*y mod M.
func (m Mod) Mul(x, y *big.Int) *big.Int {
	z := new(big.Int)
	bigpath.Mul(z, x, y, m.M, m.Stop)
	return z
}

// Exp returns x^e mod M. If e is negative, x must be a unit.
func (m Mod) Exp(x, e *big.Int) *big.Int {
	z := new(big.Int)
	if e.Sign() == 0 || m.M.BitLen() == 1 || m.Stop.Stopped() {
		return m.Reduce(z.SetInt64(1))
	}
	modbig.ExpBig(z, x, e, m.M, m.Stop)
	if e.Sign() < 0 {
		return m.Inverse(z)
	}
	return z
}

// Inverse returns 1/x mod M, for a unit x.
func (m Mod) Inverse(x *big.Int) *big.Int {
	z := new(big.Int)
	modbig.InverseBig(z, x, m.M, m.Stop)
	return z
}

// IsOne reports whether x, a reduced unit, is 1. It also accepts 0, which is what 1 reduces to
// modulo 1.
func IsOne(x *big.Int) bool { return x.BitLen() <= 1 }

// MinusOne returns x-1.
func MinusOne(x *big.Int) *big.Int { return new(big.Int).Sub(x, big.NewInt(1)) }

// Parts returns, for each prime power of n, x raised to the product of the others, modulo M. If
// x^n = 1, the order of each result is the power of that prime in the order of x. By halving the
// list, it takes the time of log(len(n)) powers with exponents as long as n, and not of len(n).
func (m Mod) Parts(x *big.Int, n factors.List) []*big.Int {
	if len(n) <= 1 || m.Stop.Stopped() {
		return slices.Repeat([]*big.Int{x}, len(n))
	}
	low, high := n[:len(n)/2], n[len(n)/2:]
	return append(
		m.Parts(m.Exp(x, high.Product(factors.Power.Value, m.Stop)), low),
		m.Parts(m.Exp(x, low.Product(factors.Power.Value, m.Stop)), high)...)
}

// Order returns the multiplicative order of x modulo M, given the factors of a multiple of it.
func (m Mod) Order(x *big.Int, multiple factors.List) (order factors.List) {
	for i, part := range m.Parts(m.Reduce(x), multiple) {
		q := factors.Power{Base: multiple[i].Base}
		for !IsOne(part) && !m.Stop.Stopped() {
			if q.Exp++; q.Exp == multiple[i].Exp {
				break
			}
			part = m.Exp(part, q.Base)
		}
		if q.Exp > 0 {
			order = append(order, q)
		}
	}
	return order
}

// A PartialOrder is what is known of the order of a unit x: x^Unfactored has exactly the order
// Known, to which Unfactored is coprime. If Unfactored is 1, Known is the order of x.
type PartialOrder struct {
	Known      factors.List
	Unfactored *big.Int
}

// OrderModPrime finds the order of the unit x modulo the prime p. It factors p-1 only as far as
// that needs, and seeks no factor longer than maxBits, unless that is 0. Once ctx is done, its
// result means nothing.
func OrderModPrime(ctx context.Context, x, p *big.Int, maxBits int) PartialOrder {
	m, whole := Mod{p, ctx.Done()}, MinusOne(p)
	enough := func(rest *big.Int) bool {
		return IsOne(rest) || IsOne(m.Exp(x, long.Quo(new(big.Int), whole, rest, m.Stop)))
	}
	primes, rest, err := factoring.Factor(ctx, whole, factoring.Goal{MaxBits: maxBits, Enough: enough})
	if err != nil {
		return PartialOrder{Unfactored: whole}
	}
	if enough(rest) {
		rest = big.NewInt(1)
	}
	return PartialOrder{m.Order(m.Exp(x, rest), factors.Group(primes, m.Stop)), rest}
}

// Order returns the multiplicative order of the unit x modulo the product of the prime powers.
func Order(ctx context.Context, x *big.Int, powers factors.List) (factors.List, error) {
	var all []factors.Power
	for _, p := range powers {
		order := OrderModPrime(ctx, x, p.Base, 0).Known
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		all = append(append(all, order...), lift(x, order, p, ctx.Done())...)
	}
	return factors.LCM(all, ctx.Done()), ctx.Err()
}

// lift returns the order of x modulo p^e divided by its order modulo the prime p, which is
// given. The quotient is a power of p, and the list is empty if it is 1.
//
// If y - 1 has exactly v factors p, then y^p - 1 has v+1, so y has the order p^(e-v). That
// holds for v >= 1, but if p is 2 only for v >= 2.
func lift(x *big.Int, order factors.List, p factors.Power, stop cancel.Signal) factors.List {
	if p.Exp == 1 {
		return nil
	}
	m := Mod{p.Value(stop), stop}
	y, exp := m.Exp(x, order.Product(factors.Power.Value, stop)), 0
	if p.Base.Bit(0) == 0 && y.Bit(1) == 1 {
		y, exp = m.Mul(y, y), 1
	}
	if !IsOne(y) {
		_, v := factors.Remove(MinusOne(y), p.Base, stop)
		exp += p.Exp - v
	}
	if exp <= 0 {
		return nil
	}
	return factors.List{{Base: p.Base, Exp: exp}}
}

// Generates reports whether g generates the units modulo p, a power of an odd prime. less is the
// factors of that prime minus 1. A g that generates them modulo the prime's square does so
// modulo every power.
func Generates(g *big.Int, p factors.Power, less factors.List, stop cancel.Signal) bool {
	m := Mod{p.Base, stop}
	if modbig.Jacobi(g, p.Base, stop) != -1 { // a square generates nothing, and this test is quick
		return false
	}
	for i, part := range m.Parts(m.Reduce(g), less) {
		q := less[i]
		if q.Exp--; stop.Stopped() || IsOne(m.Exp(part, q.Value(stop))) {
			return false
		}
	}
	return p.Exp == 1 || !IsOne(Mod{long.Pow(p.Base, 2, stop), stop}.Exp(g, MinusOne(p.Base)))
}
