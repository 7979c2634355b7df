package prime

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/sqrt"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/modbig"
)

var errNoSquare = errs.OfKind(&ErrNoRoot, "no root: the number is not a square modulo the prime")

// Sqrt returns the smaller square root of a modulo the prime p. If p is not
// prime, the error wraps [ErrNotPrime]. Testing that takes about three times as long as
// the root does, so for more than one root make a [Field].
func Sqrt(ctx context.Context, a, p *big.Int) (*big.Int, error) {
	if err := args.Big(p, a); err != nil {
		return nil, err
	}
	if err := require(ctx, p); err != nil {
		return nil, err
	}
	if p.Bit(0) == 0 {
		return big.NewInt(int64(a.Bit(0))), nil
	}
	f, root := oddmod.New(p, ctx.Done()), new(big.Int)
	defer f.Close()
	if !new(sqrt.Prime).Least(root, a, f) {
		return nil, cmp.Or(ctx.Err(), errNoSquare)
	}
	return unlessDone(ctx, root)
}

// A Field is a modulus that is known to be prime. It is safe for concurrent use. Make it
// with [NewField].
type Field struct {
	modulus *modbig.Modulus
	roots   sqrt.Prime
}

// NewField tests p once, and prepares it. If it is not prime, the error wraps [ErrNotPrime].
func NewField(ctx context.Context, p *big.Int) (*Field, error) {
	if err := args.Big(p); err != nil {
		return nil, err
	}
	if err := require(ctx, p); err != nil {
		return nil, err
	}
	choice := plan.ForBig(p)
	prepared := &Field{modulus: modbig.New(&choice, nat.View(p, new(arena.Arena)), ctx.Done())}
	if p.Bit(0) == 1 {
		f := oddmod.New(p, ctx.Done())
		prepared.roots = sqrt.Prepare(f)
		f.Close()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return prepared, nil
}

// Sqrt sets z to the smaller square root of a. If there is none, the error wraps [ErrNoRoot].
func (f *Field) Sqrt(z, a *big.Int) error {
	if err := cmp.Or(modbig.OrUnprepared(f.modulus).Err, args.NotNil(z, a)); err != nil {
		return err
	}
	if f.modulus.Limbs[0]&1 == 0 {
		z.SetInt64(int64(a.Bit(0)))
		return nil
	}
	arithmetic := oddmod.OfPrepared(f.modulus)
	defer arithmetic.Close()
	if !f.roots.Least(z, a, arithmetic) {
		return errNoSquare
	}
	return nil
}
