package modexp

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
	"github.com/modarith/modarith/inverse"
)

// MultiExp sets z to the product of xs[i]^es[i] mod m, which for no terms is 1.
// The terms share their squarings: by Straus's method if they are few, and by
// Pippenger's if they are many.
func (m *Modulus) MultiExp(ctx context.Context, z *big.Int, xs, es []*big.Int) error {
	if err := cmp.Or(m.ring().Err, args.SameLength(len(xs), len(es)),
		args.NotNil(z), args.NotNil(xs...), args.NotNil(es...)); err != nil {
		return err
	}
	p, a := m.ring(), arena.Get()
	defer a.Put()
	spare := intpool.Get()
	defer spare.Put()
	bases, exponents := make([][]uint64, len(xs)), make([][]uint64, len(xs))
	for i, x := range xs {
		bases[i], exponents[i] = ring.ReduceBig(x, p.Limbs, a, ctx.Done()), nat.FromBig(es[i], a)
		found := es[i].Sign() >= 0 || p.Inverse(bases[i], bases[i], a, ctx.Done())
		if err := ctx.Err(); err != nil {
			return err
		} else if !found {
			return &inverse.NoInverseError{GCD: nat.ToBig(new(big.Int), bases[i]), Index: i}
		}
		// The test would cost as much as a term does among many, so only a few terms get it.
		if len(xs) <= kernel.MaxTerms && !p.Plan.Forced && es[i].Sign() > 0 && bigexp.Linear(&spare[0], x, es[i], p.Int) {
			nat.SetBig(bases[i], &spare[0])
			exponents[i] = []uint64{1}
		}
	}
	t := a.TakeDirty(len(p.Limbs))
	p.Ring.MultiExp(t, bases, exponents, a, ctx.Done())
	if cancel.Err(ctx) != nil {
		return ctx.Err()
	}
	nat.ToBig(z, t)
	return nil
}
