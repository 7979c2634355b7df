package binomial

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/internal/rings/bigpath"
)

// maxSmallPrime bounds the primes whose every power is within reach.
const maxSmallPrime = 10_000_000

// partsOf returns m as powers of coprime numbers. They are prime, but for the last, which may be
// what is left once the small primes are taken out, if that is longer than a word.
func partsOf(ctx context.Context, m *big.Int) (parts factors.List, err error) {
	rest, seen := m, 0
	for p := range primality.UpTo(maxSmallPrime) {
		if rest.IsUint64() {
			break
		}
		if remainder(rest, p) == 0 {
			part := factors.Power{Base: fromWord(p)}
			rest, part.Exp = factors.Remove(rest, part.Base, ctx.Done())
			parts = append(parts, part)
		}
		if seen++; seen%productsPerLook == 0 && cancel.Err(ctx) != nil {
			return nil, ctx.Err()
		}
	}
	if !rest.IsUint64() {
		return append(parts, factors.Power{Base: rest, Exp: 1}), ctx.Err()
	}
	last, err := factoring.Of(ctx, rest)
	return append(parts, last...), err
}

func isSmall(p *big.Int) bool { return p.IsUint64() && p.Uint64() <= maxSmallPrime }

// partsCost estimates the nanoseconds of byParts. It is infinite unless every prime is small.
func partsCost(parts factors.List, k *big.Int) (cost float64) {
	for _, part := range parts {
		if !isSmall(part.Base) {
			return math.Inf(1)
		}
		p, e := float64(part.Base.Uint64()), float64(part.Exp)
		bits := int(e * math.Log2(p))
		product := tuning.BinomialProductNanos + tuning.BinomialProductLimbNanos*limbProducts(bits, bits+int(e*math.Log2(e)))
		cost += tuning.BinomialWindowNanos*p*e + (3*float64(k.BitLen())/math.Log2(p)+float64(bits)/4)*e*product
	}
	return cost
}

// byParts joins the coefficients modulo each part. It keeps nothing, so that a modulus of many
// primes needs the memory of only one.
func byParts(ctx context.Context, n, k *big.Int, parts factors.List) (*big.Int, error) {
	stop, z, before := ctx.Done(), new(big.Int), big.NewInt(1)
	for _, part := range slices.Backward(parts) { // one that is past a limit says so first
		value := part.Value(stop)
		var residue *big.Int
		var err error
		if part.Exp > 1 && isSmall(part.Base) {
			residue = byWindows(n, k, part, stop)
		} else {
			alone := newModulus(value)
			alone.isPart, alone.parts = true, func(context.Context) (factors.List, error) { return factors.List{part}, nil }
			residue, err = alone.choose(ctx, n, k)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		mulMod := func(z, x, y *big.Int) { bigpath.Mul(z, x, y, value, stop) }
		factors.NewGarnerStep(before, value, stop).Join(z, residue, new(big.Int), mulMod, stop)
		long.Mul(before, before, value, stop)
	}
	return z, ctx.Err()
}
