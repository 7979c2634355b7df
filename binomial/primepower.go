package binomial

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/inverse"
)

const (
	maxPrimePower = 10_000_000
	// maxPowerEntries bounds the tables of one modulus, at 4 bytes an entry.
	maxPowerEntries = maxTableBytes / 16
)

// A primePower finds coefficients modulo q = p^e, after Granville, "Arithmetic
// properties of binomial coefficients".
type primePower struct {
	p      uint64
	e      int
	q      word.Divisor
	units  []uint32 // the product of the numbers up to i that p does not divide
	weight *big.Int // 1 mod q, and 0 mod the other prime powers
}

// primePowers returns the parts of a modulus without their tables, or nil if those are too large.
func primePowers(parts factors.List) (powers []primePower) {
	for _, part := range parts {
		if !isSmall(part.Base) {
			return nil
		}
		p, q := part.Base.Uint64(), uint64(1)
		for range part.Exp {
			if q *= p; q > maxPrimePower {
				return nil
			}
		}
		powers = append(powers, primePower{p: p, e: part.Exp, q: word.NewDivisor(q)})
	}
	if entries(powers) > maxPowerEntries {
		return nil
	}
	return powers
}

func entries(powers []primePower) (sum uint64) {
	for i := range powers {
		sum += powers[i].q.M
	}
	return sum
}

func (t *primePower) build(ctx context.Context, m *big.Int) error {
	t.units = make([]uint32, t.q.M)
	product, multiple := uint64(1), uint64(0)
	for i := range t.q.M {
		if i%checkEvery == 0 && cancel.Err(ctx) != nil {
			return ctx.Err()
		}
		if i == multiple {
			multiple += t.p
		} else {
			product = t.q.Mul(product, i)
		}
		t.units[i] = uint32(product)
	}
	others := new(big.Int).Quo(m, fromWord(t.q.M))
	scale, err := inverse.Uint64(remainder(others, t.q.M), t.q.M)
	t.weight = others.Mul(others, fromWord(scale))
	return err
}

// factorial returns n! without its factors p. The multiples of p in it are p times
// the terms of (n/p)!, and the other terms repeat with period q. A whole period
// gives ±1.
func (t *primePower) factorial(n uint64) uint64 {
	product, periods := uint64(1), uint64(0)
	for ; n > 0; n /= t.p {
		product, periods = t.q.Mul(product, uint64(t.units[n%t.q.M])), periods+n/t.q.M
	}
	if periods%2 == 1 {
		return t.q.Mul(product, uint64(t.units[t.q.M-1]))
	}
	return product
}

func (t *primePower) choose(n, k uint64) uint64 {
	power := carries(n, k, t.p)
	if power >= t.e {
		return 0
	}
	z, _ := gcd.InverseWord(t.q.Mul(t.factorial(k), t.factorial(n-k)), t.q.M) // a unit
	for range power {
		z = t.q.Mul(z, t.p)
	}
	return t.q.Mul(z, t.factorial(n))
}
