package inverse

import (
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/arena"
	"github.com/modarith/modarith/internal/nat"
	"github.com/modarith/modarith/internal/ring"
	"github.com/modarith/modarith/internal/route"
)

// A batch is Montgomery's trick on n > 0 numbers: one inverse, and three
// products a number. prefix[i] is the product of the numbers up to i.
//
// The products are those of residues, x*y/R, on plain numbers. Prefix i is then
// too small by R^i and its inverse as much too large, and the factors cancel
// on the way back.
type batch[T any] struct {
	xs, prefix []T
	mul        func(z, x, y *T)
	// invert sets z = 1/x, or returns the error for x.
	invert func(z, x *T) *NoInverseError
}

// run inverts xs in place. The caller has set prefix[0], and spare is scratch.
func (b batch[T]) run(spare *T) error {
	last := len(b.xs) - 1
	for i := 1; i <= last; i++ {
		b.mul(&b.prefix[i], &b.prefix[i-1], &b.xs[i])
	}
	if b.invert(spare, &b.prefix[last]) != nil {
		index := sort.Search(last, func(i int) bool { return b.invert(spare, &b.prefix[i]) != nil })
		err := b.invert(spare, &b.xs[index])
		err.Index = index
		return err
	}
	for i := last; i > 0; i-- {
		// spare is the inverse of prefix i, which is not needed again.
		b.mul(&b.prefix[i], spare, &b.prefix[i-1])
		b.mul(spare, spare, &b.xs[i])
	}
	b.prefix[0] = *spare
	copy(b.xs, b.prefix)
	return nil
}

// InverseBatch replaces each x by 1/x mod m, with one inverse and three products
// an element. If some have no inverse, it changes none, and returns a
// [NoInverseError] for the first.
func (m *Modulus64) InverseBatch(xs []uint64) error {
	if len(xs) == 0 {
		return nil
	}
	w := m.ring()
	b := batch[uint64]{
		xs: xs, prefix: make([]uint64, len(xs)),
		mul: func(z, x, y *uint64) { *z = w.MulResidue(*x, *y) }, // only x need be reduced
		invert: func(z, x *uint64) *NoInverseError {
			var found bool
			if *z, found = w.Inverse(*x); !found {
				return noInverse(*z)
			}
			return nil
		},
	}
	b.prefix[0] = w.Reduce(xs[0])
	return b.run(new(uint64))
}

// InverseBatch replaces each x by 1/x mod m, as [Modulus64.InverseBatch] does.
func (m *Modulus256) InverseBatch(xs []uint256.Int) error {
	if len(xs) == 0 {
		return nil
	}
	f := m.ring()
	b := batch[uint256.Int]{
		xs: xs, prefix: make([]uint256.Int, len(xs)),
		mul: func(z, x, y *uint256.Int) { f.MulResidue(z, x, f.Reduce(new(uint256.Int), y)) },
		invert: func(z, x *uint256.Int) *NoInverseError {
			if !f.Inverse(z, x) {
				return noInverse(z[:]...)
			}
			return nil
		},
	}
	m.Reduce(&b.prefix[0], &xs[0])
	return b.run(new(uint256.Int))
}

// InverseBatch replaces each x by 1/x mod m, as [Modulus64.InverseBatch] does.
func (m *Modulus) InverseBatch(xs []*big.Int) error {
	if i := slices.Index(xs, nil); i >= 0 {
		return fmt.Errorf("index %d: %w", i, route.ErrNil)
	}
	if len(xs) == 0 {
		return nil
	}
	p, scratch := m.ring(), arena.Get()
	defer scratch.Put()
	c, limbs := p.Main.Calc(scratch), scratch.TakeDirty(len(p.Limbs))
	residues := make([][]uint64, 2*len(xs)+1)
	for i := range residues {
		residues[i] = scratch.TakeDirty(p.Main.Size())
	}
	b := batch[[]uint64]{
		xs: residues[:len(xs)], prefix: residues[len(xs) : 2*len(xs)],
		mul: func(z, x, y *[]uint64) { c.Mul(*z, *x, *y) },
		invert: func(z, x *[]uint64) *NoInverseError {
			if c.Store(limbs, *x); !p.Inverse(limbs, limbs, scratch) {
				return noInverse(limbs...)
			}
			c.Load(*z, limbs)
			return nil
		},
	}
	for i, x := range xs {
		mark := scratch.Mark()
		c.Load(b.xs[i], ring.ReduceBig(x, p.Limbs, scratch))
		scratch.Release(mark)
	}
	copy(b.prefix[0], b.xs[0])
	if err := b.run(&residues[2*len(xs)]); err != nil {
		return err
	}
	for i, x := range xs {
		c.Store(limbs, b.xs[i])
		nat.ToBig(x, limbs)
	}
	return nil
}

// InverseTable sets table[i] = 1/i mod m for i >= 1, and table[0] = 0, in linear
// time. If some i has no inverse, it changes nothing, and returns a
// [NoInverseError] for the first.
func (m *Modulus64) InverseTable(table []uint64) error {
	mod, n := m.Value(), uint64(len(table))
	if mod <= 1 {
		clear(table)
		return nil
	}
	// The first number without an inverse is the least prime factor.
	least := mod
	for i := uint64(2); i < min(n, least) && i <= mod/i; i++ {
		if mod%i == 0 {
			least = i
		}
	}
	if least < n {
		return &NoInverseError{GCD: new(big.Int).SetUint64(least), Index: int(least)}
	}
	copy(table, []uint64{0, 1})
	for i := uint64(2); i < n; i++ {
		// m = q*i + r gives 1/i = -q/r, and 0 < r < i.
		table[i] = m.Mul(table[mod%i], mod-mod/i)
	}
	return nil
}
