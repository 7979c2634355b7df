package power

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

const maxVertices = 4096

// An Edge leads from one vertex to another, both numbered from 0. A graph may have
// loops and parallel edges.
type Edge struct {
	From, To int
	Weight   int64
}

func checkGraph(vertices int, edges []Edge) error {
	if vertices < 0 || vertices > maxVertices {
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("a graph has from 0 to %d vertices, not %d", maxVertices, vertices))
	}
	for _, e := range edges {
		if min(e.From, e.To) < 0 || max(e.From, e.To) >= vertices {
			return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the edge from %d to %d leaves the %d vertices", e.From, e.To, vertices))
		}
	}
	return nil
}

// Walks returns, modulo m, how many walks of exactly k >= 0 edges lead from each
// vertex (the row) to each. It ignores weights. A graph has at most 4,096 vertices.
func Walks(ctx context.Context, vertices int, edges []Edge, k, m *big.Int) ([][]*big.Int, error) {
	if err := cmp.Or(args.Big(m, k), checkGraph(vertices, edges)); err != nil {
		return nil, err
	}
	if k.Sign() < 0 {
		return nil, errNegative
	}
	stop := cancel.Signal(ctx.Done())
	counts := diagonal[uint64](vertices, 0, 0, stop)
	for i, e := range edges {
		if counts == nil || stop.StoppedAt(i) {
			return nil, ctx.Err()
		}
		counts[e.From][e.To]++
	}
	return Matrix(ctx, convertRows(counts, fromWord, stop), k, m)
}

// A Walk is the total weight of a walk, if there is one.
type Walk struct {
	Weight int64
	Exists bool
}

// A total is a signed number of 128 bits, which holds any 2^64-1 weights.
type total struct {
	hi int64
	lo uint64
}

// noWalk is above every total.
var noWalk = total{math.MaxInt64, math.MaxUint64}

func (a total) min(b total) total {
	if b.hi < a.hi || b.hi == a.hi && b.lo < a.lo {
		return b
	}
	return a
}

// LightestWalks returns the least weight of a walk of exactly k edges from each
// vertex (the row) to each. Weights may be negative. If a least weight does not
// fit an int64, the error wraps [ErrOverflow].
func LightestWalks(ctx context.Context, vertices int, edges []Edge, k uint64) ([][]Walk, error) {
	err := checkGraph(vertices, edges)
	if err != nil {
		return nil, err
	}
	stop := cancel.Signal(ctx.Done())
	weights := diagonal(vertices, noWalk, noWalk, stop)
	for i, e := range edges {
		if weights == nil || stop.StoppedAt(i) {
			return nil, ctx.Err()
		}
		weights[e.From][e.To] = weights[e.From][e.To].min(total{e.Weight >> 63, uint64(e.Weight)})
	}
	minPlus := scalars[total]{zero: noWalk, reduce: func(t total) total { return t }, dot: func(a, b []total) total {
		least := noWalk
		for i, x := range a {
			if y := b[i]; x != noWalk && y != noWalk {
				lo, carry := bits.Add64(x.lo, y.lo, 0)
				least = least.min(total{x.hi + y.hi + int64(carry), lo})
			}
		}
		return least
	}}
	if weights, err = minPlus.matrixPower(ctx, weights, fromWord(k)); err != nil {
		return nil, err
	}
	walks := newMatrix(vertices, func(i, j int) Walk {
		t := weights[i][j]
		if t == noWalk {
			return Walk{}
		}
		if t.hi != int64(t.lo)>>63 && err == nil {
			err = fmt.Errorf("%w: the least weight from %d to %d does not fit 64 bits", ErrOverflow, i, j)
		}
		return Walk{int64(t.lo), true}
	}, stop)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	return walks, nil
}
