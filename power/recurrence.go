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
	"github.com/modarith/modarith/mulmod"
)

// Fibonacci sets z to the nth Fibonacci number mod m, where F(0) = 0 and F(1) = 1.
// n may be negative.
func Fibonacci(ctx context.Context, z, n, m *big.Int) error {
	if err := args.Big(m, z, n); err != nil {
		return err
	}
	if m.BitLen() > maxResidueBits {
		return longFibonacci(ctx, z, n, m)
	}
	mod, err := mulmod.New(m)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	// a and b are F(k) and F(k+1), as k takes on the bits of |n|.
	var a, b, t mulmod.Residue
	mod.ToResidue(&b, big.NewInt(1))
	k := new(big.Int).Abs(n)
	for i := k.BitLen() - 1; i >= 0; i-- {
		if i%4 == 0 && cancel.Err(ctx) != nil {
			return ctx.Err()
		}
		// F(2k+1) = a² + b², and F(2k) = b² - (b-a)².
		mod.SubResidue(&t, &b, &a)
		mod.SquareResidue(&t, &t)
		mod.SquareResidue(&a, &a)
		mod.SquareResidue(&b, &b)
		mod.SubResidue(&t, &b, &t)
		mod.AddResidue(&b, &b, &a)
		if a, t = t, a; k.Bit(i) == 1 {
			mod.AddResidue(&a, &a, &b)
			a, b = b, a
		}
	}
	if n.Sign() < 0 && k.Bit(0) == 0 {
		mod.SubResidue(&a, new(mulmod.Residue), &a)
	}
	mod.FromResidue(z, &a)
	return nil
}

// maxResidueBits is the longest modulus for which a product of residues, which cannot be
// stopped, takes no more than a few milliseconds.
const maxResidueBits = 1 << 16

// longFibonacci takes the steps of Fibonacci with products that can be stopped.
func longFibonacci(ctx context.Context, z, n, m *big.Int) error {
	stop, k := ctx.Done(), new(big.Int).Abs(n)
	a, b, t := new(big.Int), big.NewInt(1), new(big.Int)
	for i := k.BitLen() - 1; i >= 0 && cancel.Err(ctx) == nil; i-- {
		t.Sub(b, a)
		for _, x := range []*big.Int{a, b, t} {
			long.Mul(x, x, x, stop)
		}
		t.Sub(b, t)
		b.Add(b, a)
		if a, t = t, a; k.Bit(i) == 1 {
			a, b = b, a.Add(a, b)
		}
		long.Mod(a, a, m, stop)
		long.Mod(b, b, m, stop)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if n.Sign() < 0 && k.Bit(0) == 0 && a.Sign() != 0 {
		a.Sub(m, a)
	}
	z.Set(a)
	return nil
}

// Recurrence64 returns a(k) mod m, where a(0) to a(d-1) are initial, and
//
//	a(i) = coefficients[0]*a(i-1) + ... + coefficients[d-1]*a(i-d).
//
// It takes O(d² log k) products. A negative k runs the sequence backwards, which divides by the
// last coefficient; if that has no inverse, the error wraps [inverse.ErrNoInverse].
func Recurrence64(ctx context.Context, coefficients, initial []uint64, k *big.Int, m uint64) (uint64, error) {
	s, err := wordScalars(m)
	if err != nil {
		return 0, err
	}
	return s.term(ctx, coefficients, initial, k)
}

// Recurrence sets z = a(k), as [Recurrence64] does, for a modulus of any size.
func Recurrence(ctx context.Context, z *big.Int, coefficients, initial []*big.Int, k, m *big.Int) error {
	err := cmp.Or(args.Big(m, z), args.NotNil(coefficients...), args.NotNil(initial...))
	if err != nil {
		return err
	}
	var term *big.Int
	if m.IsUint64() {
		var word uint64
		stop := ctx.Done()
		c, a := convert(coefficients, toWord(m, stop), stop), convert(initial, toWord(m, stop), stop)
		if err = ctx.Err(); err == nil {
			word, err = Recurrence64(ctx, c, a, k, m.Uint64())
		}
		term = fromWord(word)
	} else {
		term, err = bigScalars(m, ctx.Done()).term(ctx, coefficients, initial, k)
	}
	if err == nil {
		z.Set(term)
	}
	return err
}

// term is the method of Bostan and Mori. The sequence is the series of p(x)/q(x).
// Multiplying both by q(-x) leaves only even powers below, so the terms above
// with the parity of k give the same problem for k/2.
func (s scalars[T]) term(ctx context.Context, coefficients, initial []T, k *big.Int) (T, error) {
	d := len(coefficients)
	switch {
	case k == nil:
		return s.zero, errs.ErrNil
	case d == 0 || d != len(initial):
		return s.zero, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("a recurrence needs as many initial terms as coefficients, at least one; got %d and %d", len(initial), d))
	case k.Sign() < 0:
		return s.earlierTerm(ctx, coefficients, initial, k)
	}
	stop := cancel.Signal(ctx.Done())
	q := append([]T{s.one}, convert(coefficients, s.neg, stop)...)
	p := s.productTerms(ctx, convert(initial, s.reduce, stop), q, 0, 1, d)
	for i := 0; i < k.BitLen() && cancel.Err(ctx) == nil; i++ {
		mirrored := slices.Clone(q)
		for j := 1; j <= d && !stop.Stopped(); j += 2 {
			mirrored[j] = s.neg(q[j])
		}
		p, q = s.productTerms(ctx, p, mirrored, int(k.Bit(i)), 2, d), s.productTerms(ctx, q, mirrored, 0, 2, d+1)
	}
	if err := ctx.Err(); err != nil {
		return s.zero, err
	}
	return p[0], nil
}

// earlierTerm is term for a negative k. Solving the recurrence for its oldest term gives one for
// the sequence b(i) = a(d-1-i).
func (s scalars[T]) earlierTerm(ctx context.Context, coefficients, initial []T, k *big.Int) (T, error) {
	d := len(coefficients)
	scale, none := s.invert(coefficients[d-1])
	if none != nil {
		return s.zero, cmp.Or(ctx.Err(), fmt.Errorf("a negative index divides by the last coefficient, which has %w", none))
	}
	minusScale := []T{s.neg(scale)}
	backwards := convert(coefficients[:d-1], func(c T) T { return s.dot([]T{c}, minusScale) }, ctx.Done())
	if err := ctx.Err(); err != nil {
		return s.zero, err
	}
	initial = slices.Clone(initial)
	slices.Reverse(backwards)
	slices.Reverse(initial)
	return s.term(ctx, append(backwards, scale), initial, new(big.Int).Sub(big.NewInt(int64(d-1)), k))
}

// productTerms returns count coefficients of a(x)*b(x), from first on, step apart.
// Once ctx is done, it returns any slice.
func (s scalars[T]) productTerms(ctx context.Context, a, b []T, first, step, count int) []T {
	if cancel.Err(ctx) != nil {
		return nil
	}
	reversed := slices.Clone(b)
	slices.Reverse(reversed)
	terms := slices.Repeat([]T{s.zero}, count)
	for i := 0; i < count && cancel.Err(ctx) == nil; i++ {
		degree := first + i*step
		from, to := max(degree-len(b)+1, 0), min(degree+1, len(a))
		terms[i] = s.dot(a[from:to], reversed[len(b)-1-degree+from:][:to-from])
	}
	return terms
}
