package modexp

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/fixedbase"
	"github.com/modarith/modarith/internal/rings/ring"
)

// DefaultBudget is the memory, in bytes, that a [FixedBase] takes at most, unless
// it is given another budget.
const DefaultBudget = 1 << 20

// maxBudget is 1 GiB.
const maxBudget = 1 << 30

// A FixedBase raises one public base to many powers, from tables and with few
// squarings. It is safe for concurrent use. Make it with [Modulus.NewFixedBase].
type FixedBase struct {
	m      *Modulus
	g      *big.Int
	tables *fixedbase.Base
	linear bool // (g-1)² = 0 mod m, so a public power needs no table
}

// NewFixedBase prepares the base g for exponents of up to expBits bits; longer
// ones give the right value, at the speed of [Modulus.Exp]. The tables take at
// most budget bytes, up to 1 GiB, or [DefaultBudget] if it is 0. Building them
// costs a few exponentiations, and is not constant time.
func (m *Modulus) NewFixedBase(ctx context.Context, g *big.Int, expBits, budget int) (*FixedBase, error) {
	switch {
	case m.ring().Err != nil:
		return nil, m.ring().Err
	case g == nil:
		return nil, errs.ErrNil
	case expBits < 1 || expBits > 1<<24:
		return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the exponents must have from 1 to 2^24 bits, not %d", expBits))
	case budget < 0 || budget > maxBudget:
		return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the budget must be from 0 to %d bytes, not %d", maxBudget, budget))
	}
	p, wholeBytes, a := m.ring(), (expBits+7)&^7, arena.Get()
	defer a.Put()
	base := ring.ReduceBig(g, p.Limbs, a, ctx.Done())
	tables, err := fixedbase.New(p, base, wholeBytes, cmp.Or(budget, DefaultBudget), a, ctx.Done())
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	reduced := nat.ToBig(new(big.Int), base)
	return &FixedBase{m, reduced, tables, !p.Plan.Forced && bigexp.IsLinear(reduced, p.Int, p.Int)}, nil
}

// TableBytes returns the memory that the tables take.
func (f *FixedBase) TableBytes() int {
	if f.tables == nil {
		return 0
	}
	return f.tables.Bytes()
}

// Exp sets z = g^e mod m.
func (f *FixedBase) Exp(z, e *big.Int) error {
	if f.tables == nil {
		return errs.ErrUnprepared
	}
	if err := args.NotNil(z, e); err != nil {
		return err
	}
	if f.linear {
		return f.m.Exp(z, f.g, e)
	}
	p, a := f.m.ring(), arena.Get()
	defer a.Put()
	t := a.TakeDirty(len(p.Limbs))
	f.tables.Exp(t, nat.FromBig(e, a), a)
	if e.Sign() < 0 && !p.Inverse(t, t, a, nil) {
		return f.m.Inverse(new(big.Int), f.g) // the error, with the gcd of g itself
	}
	nat.ToBig(z, t)
	return nil
}

// ExpConstTime sets z = g^e mod m, in time that depends on the length of e but not
// on its value. Both are big-endian, and len(z) must be the modulus's Size.
func (f *FixedBase) ExpConstTime(z, e []byte) error {
	if f.tables == nil {
		return errs.ErrUnprepared
	}
	return f.tables.ExpConstTime(z, e)
}
