package ring

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/route"
	"github.com/modarith/modarith/internal/vec"
)

// Word is a prepared modulus of one word. Its methods take any operands, except
// that residues are below M. It is never written once made.
type Word struct {
	word.Divisor
	Odd  word.Montgomery // for M / 2^Twos
	RR   uint64          // R² mod Odd.M
	Twos uint

	// Montgomery tells whether residues are in that form, or plain numbers.
	Montgomery bool

	Plan    route.Plan
	Vector  vec.Word
	inverse float64   // 1/M
	other   *Prepared // unless the path is word
}

// SealedWord is the definition of mulmod.Modulus64.
type SealedWord = sealed.Value[Word]

// NewWord prepares m.
func NewWord(plan *route.Plan, m uint64) Word {
	twos := uint(bits.TrailingZeros64(m))
	w := Word{
		Divisor: word.NewDivisor(m), Odd: word.NewMontgomery(m >> twos), Twos: twos,
		Montgomery: twos == 0 && plan.Kernel == route.Word,
		Plan:       *plan, Vector: vec.NewWord(m, plan.IFMA, plan.AVX2), inverse: word.FloatInverse(m),
	}
	r := -w.Odd.M % w.Odd.M
	w.RR = word.MulMod(r, r, w.Odd.M)
	if plan.Kernel != route.Word {
		w.other = Prepare(plan, []uint64{m})
	}
	return w
}

// Err returns an error if w was never prepared.
func (w *Word) Err() error {
	if w.M == 0 {
		return errs.ErrUnprepared
	}
	return nil
}

// Direct reports whether the path is word, so that Divisor and Odd may be used.
func (w *Word) Direct() bool { return w.other == nil }

// Mul returns x*y.
func (w *Word) Mul(x, y uint64) uint64 {
	if w.other == nil {
		return w.Divisor.Mul(x, y)
	}
	x, y = w.Reduce(x), w.Reduce(y)
	switch w.Plan.Mul {
	case route.Float:
		return word.FloatMul(x, y, w.M, w.inverse)
	case route.ShiftAdd:
		return word.ShiftAddMul(x, y, w.M)
	}
	a, z := arena.Get(), []uint64{x}
	w.other.Mul(z, z, []uint64{y}, a)
	a.Put()
	return z[0]
}

// Enter returns the residue of x.
func (w *Word) Enter(x uint64) uint64 {
	if w.Montgomery {
		return w.Odd.Mul(x, w.RR)
	}
	return w.Reduce(x)
}

// Leave returns the value of the residue x.
func (w *Word) Leave(x uint64) uint64 {
	if w.Montgomery {
		return w.Odd.Reduce(0, x)
	}
	return x
}

// MulResidue returns the product of two residues.
func (w *Word) MulResidue(x, y uint64) uint64 {
	if !w.Montgomery {
		return w.Mul(x, y)
	}
	return w.Odd.MulChained(x, y)
}

// Exp returns x^e.
func (w *Word) Exp(x uint64, e []uint64) uint64 {
	if w.other != nil {
		a, z := arena.Get(), []uint64{x}
		w.other.Exp(z, z, e, a)
		a.Put()
		return z[0]
	}
	var z uint64
	if w.Odd.M > 1 {
		z = w.Odd.Power(1, w.Odd.Mul(x, w.RR), e)
	}
	return w.Odd.Finish(z, x, e, w.M)
}

// Inverse returns 1/x and true, or gcd(x, M) and false.
func (w *Word) Inverse(x uint64) (uint64, bool) {
	if w.other != nil {
		a, z := arena.Get(), []uint64{w.Reduce(x)}
		found := w.other.Inverse(z, z, a)
		a.Put()
		return z[0], found
	}
	inverse, g := gcd.InverseWord(x, w.M)
	if g != 1 {
		return g, false
	}
	return inverse, true
}
