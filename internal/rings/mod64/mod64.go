// Package mod64 is arithmetic modulo any one word.
package mod64

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A Modulus is a prepared modulus of one word. Its methods take any operands, except
// that residues are below M. It is never written once made.
type Modulus struct {
	word.Divisor
	split
	rr uint64 // R² modulo the odd part

	// Montgomery tells whether a residue is x*2^64 mod M, or just x.
	Montgomery bool

	Plan    plan.Plan
	vector  kernel.WordSlices
	variant kernel.WordVariant
	general *modbig.Modulus // nil unless a family other than word was forced
}

// New prepares m > 0.
func New(p *plan.Plan, m uint64) Modulus {
	w := Modulus{
		Divisor: word.NewDivisor(m), split: newSplit(m), Montgomery: m&1 == 1 && p.OnWords(),
		Plan: *p, vector: kernel.NewWordSlices(m, p.Units), variant: kernel.NewWordVariant(p.Kernel, m),
	}
	r := -w.odd.M % w.odd.M
	w.rr = word.MulMod(r, r, w.odd.M)
	if !p.OnWords() {
		w.general = modbig.New(p, []uint64{m}, nil)
	}
	return w
}

// Odd returns the odd part of the modulus.
func (w *Modulus) Odd() word.Montgomery { return w.odd }

// Err returns an error if w was never prepared.
func (w *Modulus) Err() error {
	if w.M == 0 {
		return errs.ErrUnprepared
	}
	return nil
}

// Mul returns x*y mod M.
func (w *Modulus) Mul(x, y uint64) uint64 {
	if w.general == nil {
		return w.Divisor.Mul(x, y)
	}
	x, y = w.Reduce(x), w.Reduce(y)
	if w.variant.Ready() {
		return w.variant.Mul(x, y)
	}
	a, z := arena.Get(), []uint64{x}
	w.general.Mul(z, z, []uint64{y}, a)
	a.Put()
	return z[0]
}

// Enter returns the residue of x.
func (w *Modulus) Enter(x uint64) uint64 {
	if w.Montgomery {
		return w.odd.Mul(x, w.rr)
	}
	return w.Reduce(x)
}

// Leave returns the value of the residue x.
func (w *Modulus) Leave(x uint64) uint64 {
	if w.Montgomery {
		return w.odd.Reduce(0, x)
	}
	return x
}

// MulResidue returns the product of two residues.
func (w *Modulus) MulResidue(x, y uint64) uint64 {
	if !w.Montgomery {
		return w.Mul(x, y)
	}
	return w.odd.MulChained(x, y)
}

// Exp returns x^e mod M.
func (w *Modulus) Exp(x uint64, e []uint64) uint64 {
	if w.general != nil {
		a, z := arena.Get(), []uint64{x}
		w.general.Exp(z, z, e, a)
		a.Put()
		return z[0]
	}
	var z uint64
	if w.odd.M > 1 {
		z = w.odd.Power(1, w.odd.Mul(x, w.rr), e)
	}
	return w.finish(z, x, e)
}

// Inverse returns 1/x and true, or gcd(x, M) and false.
func (w *Modulus) Inverse(x uint64) (uint64, bool) {
	if w.general != nil {
		a, z := arena.Get(), []uint64{w.Reduce(x)}
		found := w.general.Inverse(z, z, a, nil)
		a.Put()
		return z[0], found
	}
	inverse, g := gcd.InverseWord(x, w.M)
	if g != 1 {
		return g, false
	}
	return inverse, true
}
