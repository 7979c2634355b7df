package power

import (
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/mulmod"
)

// scalars is the arithmetic that matrices and recurrences need, on numbers in
// [0, m) that are never changed once made. A dot product reduces only once.
type scalars[T any] struct {
	zero, one T
	reduce    func(T) T
	neg       func(T) T
	dot       func(a, b []T) T
}

func wordScalars(modulus uint64) (scalars[uint64], error) {
	m, err := mulmod.New64(modulus)
	if err != nil {
		return scalars[uint64]{}, err
	}
	return scalars[uint64]{one: m.Reduce(1), reduce: m.Reduce, neg: m.Neg, dot: sealed.Open[mod64.Modulus](m).Dot}, nil
}

// bigScalars takes m > 0.
func bigScalars(m *big.Int) scalars[*big.Int] {
	reduce := func(x *big.Int) *big.Int { return new(big.Int).Mod(x, m) }
	var sum, term big.Int
	return scalars[*big.Int]{
		zero: new(big.Int), one: reduce(big.NewInt(1)), reduce: reduce,
		neg: func(x *big.Int) *big.Int { return reduce(term.Neg(x)) },
		dot: func(a, b []*big.Int) *big.Int {
			sum.SetUint64(0)
			for i, x := range a {
				sum.Add(&sum, term.Mul(x, b[i]))
			}
			return reduce(&sum)
		},
	}
}

func convert[S, T any](xs []S, f func(S) T) []T {
	ys := make([]T, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func convertRows[S, T any](rows [][]S, f func(S) T) [][]T {
	return convert(rows, func(row []S) []T { return convert(row, f) })
}

func fromWord(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// toWord returns a function that reduces modulo m, which fits a word.
func toWord(m *big.Int) func(*big.Int) uint64 {
	var t big.Int
	return func(x *big.Int) uint64 { return t.Mod(x, m).Uint64() }
}
