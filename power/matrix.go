package power

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/rings/modbig"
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
		inverted, err := invertMatrix(ctx, convertRows(a, fromWord, ctx.Done()), fromWord(m))
		if err != nil {
			return nil, err
		}
		a, k = convertRows(inverted, (*big.Int).Uint64, ctx.Done()), new(big.Int).Neg(k)
	}
	return s.matrixPower(ctx, a, k)
}

// Matrix is [Matrix64] for a modulus of any size.
func Matrix(ctx context.Context, a [][]*big.Int, k, m *big.Int) ([][]*big.Int, error) {
	if err := cmp.Or(args.Big(m, k), checkEntries(ctx, a), checkSquare(a)); err != nil {
		return nil, err
	}
	if m.IsUint64() {
		z, err := Matrix64(ctx, convertRows(a, toWord(m, ctx.Done()), ctx.Done()), k, m.Uint64())
		if err != nil {
			return nil, err
		}
		return unlessDone(ctx, convertRows(z, fromWord, ctx.Done()))
	}
	if k.Sign() < 0 {
		inverted, err := invertMatrix(ctx, a, m)
		if err != nil {
			return nil, err
		}
		a, k = inverted, new(big.Int).Neg(k)
	}
	return bigScalars(m, ctx.Done()).matrixPower(ctx, a, k)
}

func checkEntries(ctx context.Context, a [][]*big.Int) error {
	for _, row := range a {
		if err := cmp.Or(args.NotNil(row...), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func checkSquare[T any](a [][]T) error {
	for i, row := range a {
		if len(row) != len(a) {
			return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the matrix is not square: it has %d rows, and row %d has %d entries", len(a), i+1, len(row)))
		}
	}
	return nil
}

// newMatrix returns the n by n matrix of the entries that f gives. If it is stopped it
// returns the matrix of no rows, on which any further work is safe and ends at once.
func newMatrix[T any](n int, f func(i, j int) T, stop cancel.Signal) [][]T {
	rows := make([][]T, n)
	var block []T // rows are allocated up to 64 at a time, so that no allocation is long
	for i := range rows {
		if len(block) == 0 {
			block = make([]T, min(n-i, 64)*n)
		}
		rows[i], block = block[:n:n], block[n:]
		for j := range n {
			if j%64 == 0 && stop.Stopped() {
				return nil
			}
			rows[i][j] = f(i, j)
		}
	}
	return rows
}

func diagonal[T any](n int, on, off T, stop cancel.Signal) [][]T {
	return newMatrix(n, func(i, j int) T {
		if i == j {
			return on
		}
		return off
	}, stop)
}

// matrixPower takes k >= 0.
func (s scalars[T]) matrixPower(ctx context.Context, a [][]T, k *big.Int) ([][]T, error) {
	stop := ctx.Done()
	if k.Sign() == 0 {
		return unlessDone(ctx, convertRows(diagonal(len(a), s.one, s.zero, stop), s.reduce, stop))
	}
	return raise(ctx, convertRows(a, s.reduce, stop), k, func(a, b [][]T) [][]T {
		columns := newMatrix(len(b), func(i, j int) T { return b[j][i] }, stop)
		return newMatrix(len(columns), func(i, j int) T { return s.dot(a[i], columns[j]) }, stop)
	})
}

// invertMatrix is Gauss-Jordan elimination. As m may be composite, no single entry
// need be a unit: Euclid's algorithm on the rows gathers a column's gcd in the pivot.
func invertMatrix(ctx context.Context, a [][]*big.Int, m *big.Int) ([][]*big.Int, error) {
	stop := cancel.Signal(ctx.Done())
	s, n := bigScalars(m, stop), len(a)
	rows := diagonal(n, s.one, s.zero, stop)
	for i := 0; i < n && !stop.Stopped(); i++ {
		rows[i] = convert(slices.Concat(a[i], rows[i]), s.reduce, stop)
	}
	var t big.Int
	subtract := func(row, pivot []*big.Int, times *big.Int) {
		for j := 0; j < len(row) && !stop.Stopped(); j++ {
			long.Mod(row[j], t.Sub(row[j], long.Mul(&t, times, pivot[j], stop)), m, stop)
		}
	}
	for c := 0; c < n && !stop.Stopped(); c++ {
		scale := new(big.Int)
		found := modbig.InverseBig(scale, rows[c][c], m, stop)
		for r := c + 1; r < n && !found && !stop.Stopped(); r++ {
			for rows[r][c].Sign() != 0 && !stop.Stopped() {
				subtract(rows[c], rows[r], long.Quo(new(big.Int), rows[c][c], rows[r][c], stop))
				rows[c], rows[r] = rows[r], rows[c]
			}
			found = modbig.InverseBig(scale, rows[c][c], m, stop)
		}
		if !found && !stop.Stopped() {
			return nil, fmt.Errorf("the matrix is singular: a factor of its determinant has %w", &inverse.NoInverseError{GCD: scale, Index: -1})
		}
		for j := 0; j < 2*n && !stop.Stopped(); j++ {
			bigpath.Mul(rows[c][j], rows[c][j], scale, m, stop)
		}
		for r := 0; r < n && !stop.Stopped(); r++ {
			if r != c {
				subtract(rows[r], rows[c], new(big.Int).Set(rows[r][c]))
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return convert(rows, func(row []*big.Int) []*big.Int { return row[n:] }, nil), nil
}
