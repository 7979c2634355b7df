package power

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/inverse"
)

// Matrix64 returns the square matrix a to the power k, modulo m. A negative k
// raises the inverse; if there is none, the error wraps [inverse.ErrNoInverse].
func Matrix64(ctx context.Context, a [][]uint64, k *big.Int, m uint64) ([][]uint64, error) {
	s, err := wordScalars(m)
	if err = cmp.Or(err, args.NotNil(k), checkSquare(a)); err != nil {
		return nil, err
	}
	if k.Sign() < 0 {
		inverted, err := invertMatrix(ctx, convertRows(a, fromWord), fromWord(m))
		if err != nil {
			return nil, err
		}
		a, k = convertRows(inverted, (*big.Int).Uint64), new(big.Int).Neg(k)
	}
	return s.matrixPower(ctx, a, k)
}

// Matrix is [Matrix64] for a modulus of any size.
func Matrix(ctx context.Context, a [][]*big.Int, k, m *big.Int) ([][]*big.Int, error) {
	if err := cmp.Or(args.Big(m, k), args.NotNil(slices.Concat(a...)...), checkSquare(a)); err != nil {
		return nil, err
	}
	if m.IsUint64() {
		z, err := Matrix64(ctx, convertRows(a, toWord(m)), k, m.Uint64())
		if err != nil {
			return nil, err
		}
		return convertRows(z, fromWord), nil
	}
	if k.Sign() < 0 {
		inverted, err := invertMatrix(ctx, a, m)
		if err != nil {
			return nil, err
		}
		a, k = inverted, new(big.Int).Neg(k)
	}
	return bigScalars(m).matrixPower(ctx, a, k)
}

func checkSquare[T any](a [][]T) error {
	for i, row := range a {
		if len(row) != len(a) {
			return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the matrix is not square: it has %d rows, and row %d has %d entries", len(a), i+1, len(row)))
		}
	}
	return nil
}

// newMatrix returns the n by n matrix of the entries that f gives.
func newMatrix[T any](n int, f func(i, j int) T) [][]T {
	rows, entries := make([][]T, n), make([]T, n*n)
	for i := range rows {
		rows[i] = entries[i*n : (i+1)*n : (i+1)*n]
		for j := range n {
			rows[i][j] = f(i, j)
		}
	}
	return rows
}

func diagonal[T any](n int, on, off T) [][]T {
	return newMatrix(n, func(i, j int) T {
		if i == j {
			return on
		}
		return off
	})
}

// matrixPower takes k >= 0.
func (s scalars[T]) matrixPower(ctx context.Context, a [][]T, k *big.Int) ([][]T, error) {
	if k.Sign() == 0 {
		return convertRows(diagonal(len(a), s.one, s.zero), s.reduce), nil
	}
	return raise(ctx, convertRows(a, s.reduce), k, func(a, b [][]T) [][]T {
		columns, stopped := newMatrix(len(b), func(i, j int) T { return b[j][i] }), false
		return newMatrix(len(a), func(i, j int) T {
			if stopped = stopped || j == 0 && ctx.Err() != nil; stopped {
				return s.zero
			}
			return s.dot(a[i], columns[j])
		})
	})
}

// invertMatrix is Gauss-Jordan elimination. As m may be composite, no single entry
// need be a unit: Euclid's algorithm on the rows gathers a column's gcd in the pivot.
func invertMatrix(ctx context.Context, a [][]*big.Int, m *big.Int) ([][]*big.Int, error) {
	s, n := bigScalars(m), len(a)
	rows := diagonal(n, s.one, s.zero)
	for i := range rows {
		rows[i] = convert(slices.Concat(a[i], rows[i]), s.reduce)
	}
	var t big.Int
	subtract := func(row, pivot []*big.Int, times *big.Int) {
		for j, x := range row {
			x.Mod(x.Sub(x, t.Mul(times, pivot[j])), m)
		}
	}
	for c := range n {
		scale := new(big.Int)
		err := inverse.Big(scale, rows[c][c], m)
		for r := c + 1; r < n && err != nil; r++ {
			for rows[r][c].Sign() != 0 && ctx.Err() == nil {
				subtract(rows[c], rows[r], new(big.Int).Quo(rows[c][c], rows[r][c]))
				rows[c], rows[r] = rows[r], rows[c]
			}
			err = inverse.Big(scale, rows[c][c], m)
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, fmt.Errorf("the matrix is singular: a factor of its determinant has %w", err)
		}
		for _, x := range rows[c] {
			x.Mod(x.Mul(x, scale), m)
		}
		for r := range rows {
			if r != c {
				subtract(rows[r], rows[c], new(big.Int).Set(rows[r][c]))
			}
		}
	}
	return convert(rows, func(row []*big.Int) []*big.Int { return row[n:] }), nil
}
