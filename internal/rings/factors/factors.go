// Package factors works on numbers whose prime factors are known.
package factors

import (
	"cmp"
	"context"
	"math/big"
	"slices"
)

// A Power is Prime^Exp, with Exp >= 1.
type Power struct {
	Prime *big.Int
	Exp   int
}

// A List is a number as powers of distinct primes, in ascending order.
type List []Power

// Group returns the product of primes, which may come in any order.
func Group(primes []*big.Int) (l List) {
	for _, p := range slices.SortedFunc(slices.Values(primes), (*big.Int).Cmp) {
		if n := len(l); n > 0 && l[n-1].Prime.Cmp(p) == 0 {
			l[n-1].Exp++
		} else {
			l = append(l, Power{new(big.Int).Set(p), 1})
		}
	}
	return l
}

func (p Power) raised(k int) *big.Int { return new(big.Int).Exp(p.Prime, big.NewInt(int64(k)), nil) }

// Value returns Prime^Exp.
func (p Power) Value() *big.Int { return p.raised(p.Exp) }

// Phi returns Euler's totient of p.
func (p Power) Phi() *big.Int {
	phi := new(big.Int).Sub(p.Prime, big.NewInt(1))
	return phi.Mul(phi, p.raised(p.Exp-1))
}

// Lambda returns Carmichael's function of p.
func (p Power) Lambda() *big.Int {
	phi := p.Phi()
	if p.Prime.Bit(0) == 0 && p.Exp > 2 {
		phi.Rsh(phi, 1)
	}
	return phi
}

// Product returns the product of f over l.
func (l List) Product(f func(Power) *big.Int) *big.Int {
	product := big.NewInt(1)
	for _, p := range l {
		product.Mul(product, f(p))
	}
	return product
}

// Lambda returns Carmichael's function of l: the least k > 0 with x^k = 1 for
// every x that is coprime to it.
func (l List) Lambda() *big.Int {
	lcm := big.NewInt(1)
	for _, p := range l {
		lambda := p.Lambda()
		lcm.Mul(lcm, lambda.Quo(lambda, new(big.Int).GCD(nil, nil, lcm, lambda)))
	}
	return lcm
}

// A Factorer is prime.Factor.
type Factorer func(context.Context, *big.Int) (primes []*big.Int, rest *big.Int, err error)

// Of returns the factors of n.
func Of(ctx context.Context, n *big.Int, factor Factorer) (List, error) {
	primes, _, err := factor(ctx, n)
	return Group(primes), err
}

// OfLambda returns the factors of Carmichael's function of l. It factors each p-1
// alone, which is far easier than factoring their product.
func (l List) OfLambda(ctx context.Context, factor Factorer) (List, error) {
	var all List
	for _, p := range l {
		less, err := Of(ctx, new(big.Int).Sub(p.Prime, big.NewInt(1)), factor)
		if err != nil {
			return nil, err
		}
		all = append(all, less...)
		if p.Exp--; p.Prime.Bit(0) == 0 && p.Exp > 1 {
			p.Exp--
		}
		if p.Exp > 0 {
			all = append(all, p)
		}
	}
	slices.SortFunc(all, func(a, b Power) int { return cmp.Or(a.Prime.Cmp(b.Prime), b.Exp-a.Exp) })
	return slices.CompactFunc(all, func(a, b Power) bool { return a.Prime.Cmp(b.Prime) == 0 }), nil
}
