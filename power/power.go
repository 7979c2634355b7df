// Package power raises things other than residues to powers: values under any
// associative operation, machine integers, matrices, linear recurrences,
// permutations and affine maps. Nothing here is constant time.
//
// A function that takes a context returns within about 100 ms of its end, whatever
// the size of the numbers. If the context ended before the work did, it returns the
// context's error.
package power

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// ErrOverflow is wrapped by the error for a result that its type cannot hold.
var ErrOverflow = errors.New("overflow")

var errNegative = errs.OfKind(&errs.ErrArgument, "the exponent must not be negative")

// Monoid returns k copies of x combined by op, or identity for k = 0, in O(log k)
// calls. op must be associative, and must not change its arguments.
func Monoid[T any](x T, k uint64, identity T, op func(a, b T) T) (T, error) {
	return MonoidBig(x, new(big.Int).SetUint64(k), identity, op)
}

// MonoidBig is [Monoid] for k >= 0 of any size.
func MonoidBig[T any](x T, k *big.Int, identity T, op func(a, b T) T) (T, error) {
	if k != nil && k.Sign() == 0 {
		return identity, nil
	}
	return SemigroupBig(x, k, op)
}

// Semigroup is [Monoid] for an operation with no identity, so k = 0 is an error.
func Semigroup[T any](x T, k uint64, op func(a, b T) T) (T, error) {
	return SemigroupBig(x, new(big.Int).SetUint64(k), op)
}

// SemigroupBig is [Semigroup] for k > 0 of any size.
func SemigroupBig[T any](x T, k *big.Int, op func(a, b T) T) (z T, err error) {
	switch {
	case k == nil || op == nil:
		return z, errs.ErrNil
	case k.Sign() < 0:
		return z, errNegative
	case k.Sign() == 0:
		return z, errs.OfKind(&errs.ErrArgument, "the exponent 0 needs an identity")
	}
	return raise(context.Background(), x, k, op)
}

// raise returns x^k for k > 0. Going from the top bit, it forms no power past k.
func raise[T any](ctx context.Context, x T, k *big.Int, op func(a, b T) T) (T, error) {
	z := x
	for i := k.BitLen() - 2; i >= 0 && cancel.Err(ctx) == nil; i-- {
		if z = op(z, z); k.Bit(i) == 1 {
			z = op(z, x)
		}
	}
	return unlessDone(ctx, z)
}

// Int returns x^k exactly, or an error that wraps [ErrOverflow].
func Int[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64](x T, k uint64) (T, error) {
	overflow := false
	z, err := Monoid(x, k, 1, func(a, b T) T {
		// Division misses only the least value times -1, which are never both powers of x.
		product := a * b
		overflow = overflow || a != 0 && product/a != b
		return product
	})
	if overflow {
		return 0, fmt.Errorf("%w: %d^%d does not fit %T", ErrOverflow, x, k, x)
	}
	return z, err
}
