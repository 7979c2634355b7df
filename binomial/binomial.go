// Package binomial computes binomial coefficients and their kin modulo m.
//
// For many queries modulo a prime, build a [Table64], [Table256] or [Table]. For
// any other modulus, or n past any table, use [Uint64] or [Big] for one
// coefficient and a [Modulus] for many. Nothing here is constant time.
//
// A function that takes a context returns within about 100 ms of its end, whatever
// the size of the numbers. If the context ended before the work did, it returns the
// context's error.
package binomial

import (
	"context"
	"errors"
	"math/big"
)

// ErrLimit is wrapped by the error for a query past its table, and for work that
// no method here can do in reasonable time or memory. The message gives the limit.
var ErrLimit = errors.New("over the limit")

// Uint64 returns C(n, k) mod m, within the limits of [Modulus.Choose].
func Uint64(ctx context.Context, n, k, m uint64) (uint64, error) {
	z := new(big.Int)
	err := Big(ctx, z, fromWord(n), fromWord(k), fromWord(m))
	return z.Uint64(), err
}

// Big sets z = C(n, k) mod m, within the limits of [Modulus.Choose].
func Big(ctx context.Context, z, n, k, m *big.Int) error {
	prepared, err := New(m)
	if err != nil {
		return err
	}
	return prepared.Choose(ctx, z, n, k)
}

func fromWord(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
