package binomial

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/mulmod"
)

// A Table64 holds factorials and their inverses modulo a prime below 2^64, in 16
// bytes an entry, or 8 below 2^32. It is safe for concurrent use. Make it with
// [NewTable64].
//
// Within the table, a coefficient costs a few look-ups and products, however large
// n is. A query that needs a factorial past the table is an error that wraps
// [ErrLimit]; but a table that reaches p-1 answers for every n, by Lucas' theorem.
type Table64 struct {
	// Set for an odd prime below 2^32: plain factorials, and inverses as factors.
	factorials, inverses []uint32
	narrow               narrow

	q     queries[uint64]
	leave func(uint64) uint64
}

// narrow multiplies modulo an odd M < 2^32. A product then fits a word, and
// Montgomery's reduction, if it may turn the sign, needs no correction. A factor
// is a number times -R, where R = 2^64.
type narrow word.Montgomery

// mul returns -x*y/R: the product of x and a factor, in the form of x.
func (m narrow) mul(x, y uint64) uint64 {
	z, _ := bits.Mul64(x*(y*m.Inv), m.M)
	return z
}

// NewTable64 builds the table from 0 to n modulo the prime p, with one inversion.
// It may take up to 4 GiB.
func NewTable64(ctx context.Context, n, p uint64) (*Table64, error) {
	isNarrow, bytes := p > 2 && p < 1<<32, 16
	if isNarrow {
		bytes = 8
	}
	q, err := newQueries[uint64](ctx, n, fromWord(p), bytes)
	if err != nil {
		return nil, err
	}
	base, err := mulmod.New64(p)
	if err != nil {
		return nil, err
	}
	t, m := &Table64{q: q}, sealed.Open[mod64.Modulus](base)
	t.q.sub = func(a, b uint64) uint64 { return word.SubMod(a, b, p) }
	if isNarrow {
		err = t.fillNarrow(ctx, m)
	} else {
		t.q.mul, t.leave = m.MulResidue, m.Leave
		err = t.q.fill(ctx, m.Enter(1), func(x uint64) uint64 {
			z, _ := m.Inverse(m.Leave(x)) // p does not divide it
			return m.Enter(z)
		})
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Table64) fillNarrow(ctx context.Context, w *mod64.Modulus) error {
	size, p, m := int(t.q.size), w.M, narrow(w.Odd())
	factor := func(x uint64) uint64 { return word.SubMod(0, w.Enter(x), p) }
	t.factorials, t.inverses, t.narrow = make([]uint32, size), make([]uint32, size), m

	t.factorials[0] = 1
	for i := 0; i < size-1 && cancel.Err(ctx) == nil; i += checkEvery {
		m.runningProducts(t.factorials, i, min(checkEvery, size-1-i), 1, factor(uint64(i+1)), factor(1))
	}
	last, _ := w.Inverse(uint64(t.factorials[size-1])) // p does not divide it
	t.inverses[size-1] = uint32(factor(last))
	for i := size - 1; i > 0 && cancel.Err(ctx) == nil; i -= checkEvery {
		m.runningProducts(t.inverses, i, min(checkEvery, i), -1, factor(uint64(i)), factor(p-1))
	}

	t.q.mul, t.leave = w.Mul, func(x uint64) uint64 { return x }
	t.q.factorial = func(i uint64) uint64 { return uint64(t.factorials[i]) }
	t.q.inverse = func(i uint64) uint64 { return m.mul(1, uint64(t.inverses[i])) }
	return ctx.Err()
}

// runningProducts fills count entries on from table[at], in a direction of ±1.
// Each is the one before times a factor, and the factors rise by step. Taking two
// at a time halves the chain of products that wait on each other.
func (m narrow) runningProducts(table []uint32, at, count, direction int, factor, step uint64) {
	x, second, twice := uint64(table[at]), word.AddMod(factor, step, m.M), word.AddMod(step, step, m.M)
	for ; count > 1; count, at = count-2, at+2*direction {
		table[at+direction] = uint32(m.mul(x, factor))
		x = m.mul(x, m.mul(second, factor))
		table[at+2*direction] = uint32(x)
		factor, second = word.AddMod(factor, twice, m.M), word.AddMod(second, twice, m.M)
	}
	if count == 1 {
		table[at+direction] = uint32(m.mul(x, factor))
	}
}

func (t *Table64) value(x uint64, err error) (uint64, error) {
	if x == 0 {
		return 0, err
	}
	return t.leave(x), err
}

// Choose returns C(n, k), which is 0 for k > n.
func (t *Table64) Choose(n, k uint64) (uint64, error) {
	if n < uint64(len(t.factorials)) && k <= n {
		return t.narrow.choose(t.factorials[n], t.inverses[k], t.inverses[n-k]), nil
	}
	return t.value(t.q.choose(n, k))
}

func (m narrow) choose(factorial, inverse1, inverse2 uint32) uint64 {
	return m.mul(m.mul(uint64(factorial), uint64(inverse1)), uint64(inverse2))
}

// ChooseSlices sets z[i] = C(n[i], k[i]), for slices of one length. On a table too
// large for the CPU's caches it is faster than a loop, as more reads overlap.
// z may be n or k.
func (t *Table64) ChooseSlices(z, n, k []uint64) error {
	if err := args.Slices(z, n, k); err != nil {
		return err
	}
	for i := range z {
		if n[i] >= t.q.size && k[i] <= n[i] && !t.q.complete {
			return fmt.Errorf("index %d: %w", i, t.q.covers(n[i]))
		}
	}
	m, factorials, inverses := t.narrow, t.factorials, t.inverses
	for i := 0; i < len(z); i++ {
		// The inner loop has no call, so that its variables stay in registers.
		for ; i < len(z) && n[i] < uint64(len(factorials)) && k[i] <= n[i]; i++ {
			z[i] = m.choose(factorials[n[i]], inverses[k[i]], inverses[n[i]-k[i]])
		}
		if i < len(z) {
			z[i], _ = t.Choose(n[i], k[i]) // checked above
		}
	}
	return nil
}

// Permute returns P(n, k) = n!/(n-k)!, which is 0 for k > n.
func (t *Table64) Permute(n, k uint64) (uint64, error) { return t.value(t.q.permute(n, k)) }

// Multinomial returns the factorial of the sum of ks, over the factorial of each.
func (t *Table64) Multinomial(ks ...uint64) (uint64, error) { return t.value(t.q.multinomial(ks)) }

// Catalan returns the nth Catalan number, for which the table must reach 2n.
func (t *Table64) Catalan(n uint64) (uint64, error) { return t.value(t.q.catalan(n)) }

// Factorial returns n!.
func (t *Table64) Factorial(n uint64) (uint64, error) { return t.value(t.q.factorialOf(n)) }

// InverseFactorial returns 1/n!, which exists only for n < p.
func (t *Table64) InverseFactorial(n uint64) (uint64, error) { return t.value(t.q.inverseOf(n)) }
