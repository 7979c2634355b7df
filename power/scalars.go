package power

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// scalars is the arithmetic that matrices and recurrences need, on numbers in
// [0, m) that are never changed once made. A dot product reduces only once.
type scalars[T any] struct {
	zero, one T
	reduce    func(T) T
	neg       func(T) T
	dot       func(a, b []T) T
	invert    func(T) (T, *inverse.NoInverseError)
}

func wordScalars(modulus uint64) (scalars[uint64], error) {
	m, err := mulmod.New64(modulus)
	if err != nil {
		return scalars[uint64]{}, err
	}
	ring := sealed.Open[mod64.Modulus](m)
	return scalars[uint64]{
		one: m.Reduce(1), reduce: m.Reduce, neg: m.Neg, dot: ring.Dot,
		invert: func(x uint64) (uint64, *inverse.NoInverseError) {
			z, found := ring.Inverse(x)
			if !found {
				return 0, &inverse.NoInverseError{GCD: fromWord(z), Index: -1}
			}
			return z, nil
		},
	}, nil
}

// bigScalars takes m > 0. Once stopped, its operations return any number at once.
func bigScalars(m *big.Int, stop cancel.Signal) scalars[*big.Int] {
	reduce := func(x *big.Int) *big.Int {
		if stop.Stopped() {
			return new(big.Int)
		}
		return long.Mod(new(big.Int), x, m, stop)
	}
	var sum, term big.Int
	return scalars[*big.Int]{
		zero: new(big.Int), one: reduce(big.NewInt(1)), reduce: reduce,
		neg: func(x *big.Int) *big.Int { return reduce(term.Neg(x)) },
		dot: func(a, b []*big.Int) *big.Int {
			sum.SetUint64(0)
			for i := 0; i < len(a) && !stop.Stopped(); i++ {
				sum.Add(&sum, long.Mul(&term, a[i], b[i], stop))
			}
			return reduce(&sum)
		},
		invert: func(x *big.Int) (*big.Int, *inverse.NoInverseError) {
			z := new(big.Int)
			if !modbig.InverseBig(z, x, m, stop) {
				return nil, &inverse.NoInverseError{GCD: z, Index: -1}
			}
			return z, nil
		},
	}
}

// convert returns f of each of xs, or nil if it is stopped.
func convert[S, T any](xs []S, f func(S) T, stop cancel.Signal) []T {
	ys := make([]T, len(xs))
	for i, x := range xs {
		if stop.StoppedAt(i) {
			return nil
		}
		ys[i] = f(x)
	}
	return ys
}

// convertRows returns f of each entry of a square matrix, as newMatrix does.
func convertRows[S, T any](rows [][]S, f func(S) T, stop cancel.Signal) [][]T {
	return newMatrix(len(rows), func(i, j int) T { return f(rows[i][j]) }, stop)
}

// unlessDone returns z, or the error of a context that may have cut the work on z short.
func unlessDone[T any](ctx context.Context, z T) (none T, err error) {
	if err := ctx.Err(); err != nil {
		return none, err
	}
	return z, nil
}

func fromWord(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// toWord returns a function that reduces modulo m, which fits a word.
func toWord(m *big.Int, stop cancel.Signal) func(*big.Int) uint64 {
	var t big.Int
	return func(x *big.Int) uint64 {
		if stop.Stopped() {
			return 0
		}
		return long.Mod(&t, x, m, stop).Uint64()
	}
}
