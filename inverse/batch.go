package inverse

import (
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/preempt"
	"github.com/modarith/modarith/internal/rings/ring"
)

// A batch is Montgomery's trick on n > 0 numbers: one inverse, and three
// products a number. prefix[i] is the product of the numbers up to i.
//
// The products are those of residues, x*y/R, on plain numbers. Prefix i is then
// too small by R^i and its inverse as much too large, and the factors cancel
// on the way back.
type batch[T any] struct {
	xs, prefix []T
	// forward fills prefix from its first entry. backward turns the entries after
	// that into inverses, given the inverse of the last, which it leaves as that of
	// the first.
	forward  func()
	backward func(inverse *T)
	// invert sets z = 1/x, or returns the error for x.
	invert func(z, x *T) *NoInverseError
}

// multiplyBy sets forward and backward from a product whose x is reduced.
func (b *batch[T]) multiplyBy(mul func(z, x, y *T)) {
	xs, prefix := b.xs, b.prefix
	b.forward = func() {
		for i := 1; i < len(xs); i++ {
			mul(&prefix[i], &prefix[i-1], &xs[i])
		}
	}
	b.backward = func(inverse *T) {
		for i := len(xs) - 1; i > 0; i-- {
			mul(&prefix[i], inverse, &prefix[i-1])
			mul(inverse, inverse, &xs[i])
		}
	}
}

// run inverts xs in place. The caller has set prefix[0], and spare is scratch.
func (b *batch[T]) run(spare *T) error {
	last := len(b.xs) - 1
	b.forward()
	if b.invert(spare, &b.prefix[last]) != nil {
		index := sort.Search(last, func(i int) bool { return b.invert(spare, &b.prefix[i]) != nil })
		err := b.invert(spare, &b.xs[index])
		err.Index = index
		return err
	}
	b.backward(spare)
	b.prefix[0] = *spare
	preempt.Copy(b.xs, b.prefix)
	return nil
}

// InverseBatch replaces each x by 1/x mod m, with one inverse and three products
// an element. If some have no inverse, it changes none, and returns a
// [NoInverseError] for the first.
func (m *Modulus64) InverseBatch(xs []uint64) error {
	if err := m.ring().Err(); err != nil || len(xs) == 0 {
		return err
	}
	w := m.ring()
	b := batch[uint64]{
		xs: xs, prefix: make([]uint64, len(xs)),
		invert: func(z, x *uint64) *NoInverseError {
			var found bool
			if *z, found = w.Inverse(*x); !found {
				return noInverse(*z)
			}
			return nil
		},
	}
	if odd, prefix := w.Odd(), b.prefix; w.Montgomery { // a call would cost as much as the product
		b.forward = func() {
			for i, product := 1, prefix[0]; i < len(xs); i++ {
				product = odd.MulChained(product, xs[i])
				prefix[i] = product
			}
		}
		b.backward = func(last *uint64) {
			inverse := *last
			for i := len(xs) - 1; i > 0; i-- {
				prefix[i], inverse = odd.MulChained(inverse, prefix[i-1]), odd.MulChained(inverse, xs[i])
			}
			*last = inverse
		}
	} else {
		b.multiplyBy(func(z, x, y *uint64) { *z = w.Mul(*x, *y) })
	}
	b.prefix[0] = w.Reduce(xs[0])
	return b.run(new(uint64))
}

// InverseBatch replaces each x by 1/x mod m, as [Modulus64.InverseBatch] does.
func (m *Modulus256) InverseBatch(xs []uint256.Int) error {
	if err := m.ring().Err(); err != nil || len(xs) == 0 {
		return err
	}
	f := m.ring()
	b := batch[uint256.Int]{
		xs: xs, prefix: make([]uint256.Int, len(xs)),
		invert: func(z, x *uint256.Int) *NoInverseError {
			if !f.Inverse(z, x) {
				return noInverse(z[:]...)
			}
			return nil
		},
	}
	if four, prefix := &f.Four, b.prefix; four.InAssembly() { // which takes any second factor
		const preemptEvery = 512 // elements, which take some 10 µs
		type limbs = *[4]uint64
		b.forward = func() {
			for i := 1; i < len(xs); i++ {
				four.MulInAssembly(limbs(&prefix[i]), limbs(&prefix[i-1]), limbs(&xs[i]))
				if i%preemptEvery == 0 {
					preempt.Point()
				}
			}
		}
		b.backward = func(inverse *uint256.Int) {
			for i := len(xs) - 1; i > 0; i-- {
				four.MulInAssembly(limbs(&prefix[i]), limbs(inverse), limbs(&prefix[i-1]))
				four.MulInAssembly(limbs(inverse), limbs(inverse), limbs(&xs[i]))
				if i%preemptEvery == 0 {
					preempt.Point()
				}
			}
		}
	} else {
		b.multiplyBy(func(z, x, y *uint256.Int) { f.MulResidue(z, x, f.Reduce(new(uint256.Int), y)) })
	}
	m.Reduce(&b.prefix[0], &xs[0])
	return b.run(new(uint256.Int))
}

// InverseBatch replaces each x by 1/x mod m, as [Modulus64.InverseBatch] does.
func (m *Modulus) InverseBatch(xs []*big.Int) error {
	if i := slices.Index(xs, nil); i >= 0 {
		return fmt.Errorf("index %d: %w", i, errs.ErrNil)
	}
	if err := m.ring().Err; err != nil || len(xs) == 0 {
		return err
	}
	p, scratch := m.ring(), arena.Get()
	defer scratch.Put()
	c, limbs := p.Ring.Residues(scratch), scratch.TakeDirty(len(p.Limbs))
	residues := make([][]uint64, 2*len(xs)+1)
	size := p.Ring.Size()
	words := scratch.TakeDirty(len(residues) * size) // at once, so that the arena grows in one step
	for i := range residues {
		residues[i] = words[i*size:][:size:size]
	}
	b := batch[[]uint64]{
		xs: residues[:len(xs)], prefix: residues[len(xs) : 2*len(xs)],
		invert: func(z, x *[]uint64) *NoInverseError {
			c.Store(limbs, *x)
			if !p.Inverse(limbs, limbs, scratch, nil) {
				return noInverse(limbs...)
			}
			c.Load(*z, limbs)
			return nil
		},
	}
	for i, x := range xs {
		mark := scratch.Mark()
		c.Load(b.xs[i], ring.ReduceBig(x, p.Limbs, scratch, nil))
		scratch.Release(mark)
	}
	b.multiplyBy(func(z, x, y *[]uint64) { c.Apply(kernel.Product, *z, *x, *y) })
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
	if err := m.ring().Err(); err != nil {
		return err
	}
	if mod == 1 {
		preempt.Clear(table)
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
