package binomial

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/bigpath"
)

// lucas multiplies the coefficients of the digits of n and k in base m, a prime.
func (m *Modulus) lucas(ctx context.Context, n, k *big.Int) (*big.Int, error) {
	// The digits of n above those of k each give 1, so the powers need only pass k.
	d := digits{powers: []*big.Int{m.value}, stop: ctx.Done()}
	top := m.value
	for top.Cmp(k) <= 0 && !d.stop.Stopped() {
		top = long.Mul(new(big.Int), top, top, d.stop)
		d.powers = append(d.powers, top)
	}
	if !d.split(long.Mod(new(big.Int), n, top, d.stop), k, len(d.powers)-1) {
		return new(big.Int), ctx.Err() // 0, whether or not the other digits are in reach
	}
	result := big.NewInt(1)
	for _, pair := range d.pairs {
		factor, err := m.choose(ctx, pair[0], pair[1])
		if err != nil {
			return nil, err
		}
		bigpath.Mul(result, result, factor, m.value, d.stop)
	}
	return result, ctx.Err()
}

// digits splits n and k in base p by halves, as a digit at a time would be quadratic.
type digits struct {
	powers []*big.Int    // p^(2^level)
	pairs  [][2]*big.Int // the digits of n and k whose coefficient is not plainly 1
	stop   cancel.Signal
}

// split adds the digits of n and k, which are below powers[level], to pairs. It reports
// false if a digit of k is above that of n, or if it is stopped.
func (d *digits) split(n, k *big.Int, level int) bool {
	switch order := k.Cmp(n); {
	case order > 0 || d.stop.Stopped():
		return false
	case order == 0 || k.Sign() == 0:
		return true
	case level == 0:
		d.pairs = append(d.pairs, [2]*big.Int{n, k})
		return true
	}
	var nHigh, nLow, kHigh, kLow big.Int
	long.QuoRem(&nHigh, &nLow, n, d.powers[level-1], d.stop)
	long.QuoRem(&kHigh, &kLow, k, d.powers[level-1], d.stop)
	return d.split(&nLow, &kLow, level-1) && d.split(&nHigh, &kHigh, level-1)
}
