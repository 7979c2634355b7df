package binomial

import (
	"cmp"
	"context"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// A wideModulus is a prepared modulus on numbers N and residues R.
type wideModulus[N, R any] interface {
	ToResidue(z *R, a *N)
	FromResidue(z *N, a *R)
}

type wideTable[N, R any] struct {
	queries[R]
	m wideModulus[N, R]
}

// build needs mul and sub to be set. They call m directly: through the interface,
// every residue would be allocated.
func (t *wideTable[N, R]) build(ctx context.Context, m wideModulus[N, R], one *N, invert func(*N)) error {
	enter := func(x *N) (z R) {
		m.ToResidue(&z, x)
		return z
	}
	t.m = m
	return t.fill(ctx, enter(one), func(r R) R {
		var x N
		m.FromResidue(&x, &r)
		invert(&x) // p does not divide it
		return enter(&x)
	})
}

// into returns a function that delivers the outcome of a query to z.
func (t *wideTable[N, R]) into(z *N) func(R, error) error {
	return func(r R, err error) error {
		if t.m == nil {
			return errs.ErrUnprepared
		}
		if err = cmp.Or(err, args.NotNil(z)); err == nil {
			t.m.FromResidue(z, &r)
		}
		return err
	}
}

// A Table256 is a [Table64] for a prime below 2^256, in 64 bytes an entry. Make it
// with [NewTable256].
type Table256 struct {
	t wideTable[uint256.Int, mulmod.Residue256]
}

// NewTable256 builds the table from 0 to n modulo the prime p.
func NewTable256(ctx context.Context, n uint64, p *uint256.Int) (*Table256, error) {
	m, err := inverse.New256(p)
	if err != nil {
		return nil, err
	}
	var t Table256
	if t.t.queries, err = newQueries[mulmod.Residue256](ctx, n, p.ToBig(), 64); err != nil {
		return nil, err
	}
	t.t.mul = func(a, b mulmod.Residue256) mulmod.Residue256 {
		m.MulResidue(&a, &a, &b)
		return a
	}
	t.t.sub = func(a, b mulmod.Residue256) mulmod.Residue256 {
		m.SubResidue(&a, &a, &b)
		return a
	}
	if err := t.t.build(ctx, m, uint256.NewInt(1), func(x *uint256.Int) { _ = m.Inverse(x, x) }); err != nil {
		return nil, err
	}
	return &t, nil
}

// Choose sets z = C(n, k), which is 0 for k > n.
func (t *Table256) Choose(z *uint256.Int, n, k uint64) error { return t.t.into(z)(t.t.choose(n, k)) }

// Permute sets z = P(n, k) = n!/(n-k)!, which is 0 for k > n.
func (t *Table256) Permute(z *uint256.Int, n, k uint64) error { return t.t.into(z)(t.t.permute(n, k)) }

// Multinomial sets z to the factorial of the sum of ks, over the factorial of each.
func (t *Table256) Multinomial(z *uint256.Int, ks ...uint64) error {
	return t.t.into(z)(t.t.multinomial(ks))
}

// Catalan sets z to the nth Catalan number, for which the table must reach 2n.
func (t *Table256) Catalan(z *uint256.Int, n uint64) error { return t.t.into(z)(t.t.catalan(n)) }

// Factorial sets z = n!.
func (t *Table256) Factorial(z *uint256.Int, n uint64) error { return t.t.into(z)(t.t.factorialOf(n)) }

// InverseFactorial sets z = 1/n!, which exists only for n < p.
func (t *Table256) InverseFactorial(z *uint256.Int, n uint64) error {
	return t.t.into(z)(t.t.inverseOf(n))
}

// A Table is a [Table64] for a prime of any size. Make it with [NewTable].
type Table struct {
	t wideTable[big.Int, mulmod.Residue]
}

// bigEntryBytes bounds the size of an entry of a Table.
func bigEntryBytes(p *big.Int) int { return p.BitLen()/3 + 176 }

// NewTable builds the table from 0 to n modulo the prime p.
func NewTable(ctx context.Context, n uint64, p *big.Int) (*Table, error) {
	err := args.Big(p)
	if err != nil {
		return nil, err
	}
	var t Table
	if t.t.queries, err = newQueries[mulmod.Residue](ctx, n, p, bigEntryBytes(p)); err != nil {
		return nil, err
	}
	m := sealed.Seal[mulmod.Modulus](modbig.NewBig(p, ctx.Done()))
	t.t.mul = func(a, b mulmod.Residue) (z mulmod.Residue) {
		m.MulResidue(&z, &a, &b)
		return z
	}
	t.t.sub = func(a, b mulmod.Residue) (z mulmod.Residue) {
		m.SubResidue(&z, &a, &b)
		return z
	}
	if err := t.t.build(ctx, &m, big.NewInt(1), func(x *big.Int) { modbig.InverseBig(x, x, p, ctx.Done()) }); err != nil {
		return nil, err
	}
	return &t, nil
}

// Choose sets z = C(n, k), which is 0 for k > n.
func (t *Table) Choose(z *big.Int, n, k uint64) error { return t.t.into(z)(t.t.choose(n, k)) }

// Permute sets z = P(n, k) = n!/(n-k)!, which is 0 for k > n.
func (t *Table) Permute(z *big.Int, n, k uint64) error { return t.t.into(z)(t.t.permute(n, k)) }

// Multinomial sets z to the factorial of the sum of ks, over the factorial of each.
func (t *Table) Multinomial(z *big.Int, ks ...uint64) error { return t.t.into(z)(t.t.multinomial(ks)) }

// Catalan sets z to the nth Catalan number, for which the table must reach 2n.
func (t *Table) Catalan(z *big.Int, n uint64) error { return t.t.into(z)(t.t.catalan(n)) }

// Factorial sets z = n!.
func (t *Table) Factorial(z *big.Int, n uint64) error { return t.t.into(z)(t.t.factorialOf(n)) }

// InverseFactorial sets z = 1/n!, which exists only for n < p.
func (t *Table) InverseFactorial(z *big.Int, n uint64) error { return t.t.into(z)(t.t.inverseOf(n)) }
