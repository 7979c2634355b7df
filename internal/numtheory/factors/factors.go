// Package factors works on numbers whose prime factors are known.
//
// Once its signal has stopped it, a function's result means nothing, but a number that it
// returns is still positive.
package factors

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A Power is Base^Exp, with Exp >= 1. Base is a prime, unless the function that made the Power
// says that it may be a part that could not be factored. Phi and Lambda need a prime.
type Power struct {
	Base *big.Int
	Exp  int
}

// A List is a number as powers of coprime bases, in ascending order.
type List []Power

// Group returns the product of primes, which may come in any order and with repeats, as a List.
func Group(primes []*big.Int, stop cancel.Signal) (l List) {
	var runs List // of equal neighbours, so that a high power leaves little to sort
	for i, p := range primes {
		if stop.StoppedAt(i) {
			return nil
		}
		runs = runs.times(Power{p, 1})
	}
	cancel.SortFunc(runs, func(a, b Power) int { return a.Base.Cmp(b.Base) }, stop)
	for i, run := range runs {
		if stop.StoppedAt(i) {
			return nil
		}
		l = l.times(Power{new(big.Int).Set(run.Base), run.Exp})
	}
	return l
}

// times appends p to l, or merges it into a last power of the same prime.
func (l List) times(p Power) List {
	if n := len(l); n > 0 && l[n-1].Base.Cmp(p.Base) == 0 {
		l[n-1].Exp += p.Exp
		return l
	}
	return append(l, p)
}

// Value returns Base^Exp.
func (p Power) Value(stop cancel.Signal) *big.Int { return long.Pow(p.Base, uint64(p.Exp), stop) }

// Phi returns Euler's totient of the prime power p: the number of units modulo it.
func (p Power) Phi(stop cancel.Signal) *big.Int {
	phi := new(big.Int).Sub(p.Base, big.NewInt(1))
	return long.Mul(phi, phi, long.Pow(p.Base, uint64(p.Exp-1), stop), stop)
}

// Lambda returns Carmichael's function of p.
func (p Power) Lambda(stop cancel.Signal) *big.Int {
	if p.Base.Bit(0) == 0 && p.Exp > 2 {
		p.Exp--
	}
	return p.Phi(stop)
}

// Product returns the product of f(p) over the powers p of l. With Power.Value for f, that is
// the number that l stands for.
func (l List) Product(f func(Power, cancel.Signal) *big.Int, stop cancel.Signal) *big.Int {
	var values []*big.Int
	for i := 0; i < len(l) && !stop.Stopped(); i++ {
		values = append(values, f(l[i], stop))
	}
	return long.Product(values, stop)
}

// Lambda returns Carmichael's function of l: the least k > 0 with x^k = 1 for
// every x that is coprime to it.
func (l List) Lambda(stop cancel.Signal) *big.Int {
	lcm := big.NewInt(1)
	for i := 0; i < len(l) && !stop.Stopped(); i++ {
		lambda := l[i].Lambda(stop)
		long.Mul(lcm, lcm, long.Quo(lambda, lambda, GCD(lcm, lambda, stop), stop), stop)
	}
	return lcm
}

// GCD returns the greatest common divisor of x and y > 0.
func GCD(x, y *big.Int, stop cancel.Signal) *big.Int {
	z := new(big.Int).Set(y)
	if x.Sign() != 0 {
		modbig.GCD(z, x, y, stop)
	}
	return z
}

// Remove divides n > 0 by d > 1 as often as it can, and returns what is left and how often that
// was. It recurses on d², so a high power takes few divisions.
func Remove(n, d *big.Int, stop cancel.Signal) (rest *big.Int, count int) {
	divides := func() bool {
		quo, rem := new(big.Int), new(big.Int)
		long.QuoRem(quo, rem, n, d, stop)
		if rem.Sign() != 0 || stop.Stopped() {
			return false
		}
		n = quo
		return true
	}
	if !divides() {
		return n, 0
	}
	n, count = Remove(n, long.Mul(new(big.Int), d, d, stop), stop)
	if count = 1 + 2*count; divides() {
		count++
	}
	return n, count
}

// LCM returns the least common multiple of some numbers, given all their prime powers in one
// slice, in any order. It overwrites that slice.
func LCM(all []Power, stop cancel.Signal) List {
	cancel.SortFunc(all, func(a, b Power) int { return cmp.Or(a.Base.Cmp(b.Base), b.Exp-a.Exp) }, stop)
	return slices.CompactFunc(all, func(a, b Power) bool { return a.Base.Cmp(b.Base) == 0 })
}
