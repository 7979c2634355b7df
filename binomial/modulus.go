package binomial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/prime"
)

const (
	maxSievedN = 100_000_000
	maxTerms   = 10_000_000
	// Lucas' theorem needs a test that the modulus is prime, which takes minutes past this length.
	maxLucasBits = 1 << 16
	// A table that a Modulus builds for itself takes no more than this.
	maxOwnTableBytes = 256 << 20
)

// A Modulus is any modulus, prepared for many coefficients. It builds a table once
// the queries have cost as much as that would, and keeps it. It is safe for
// concurrent use. Make it with [New].
type Modulus struct {
	value  *big.Int
	isPart bool // of another modulus, so it cannot be split

	lock    chan struct{} // holds a token while the rest is in use; unlike a mutex, it can be waited for under a context
	spent   float64       // estimated nanoseconds on queries that no table served
	parts   func(context.Context) (factors.List, error)
	isPrime func(context.Context) (bool, error)
	table   func(n, k uint64) (*big.Int, error)
	reaches uint64 // the largest n for table
}

// remembered returns f, which is called again only if it failed.
func remembered[T any](m *big.Int, f func(context.Context, *big.Int) (T, error)) func(context.Context) (T, error) {
	var value T
	var known bool
	return func(ctx context.Context) (_ T, err error) {
		if !known {
			value, err = f(ctx, m)
			known = err == nil
		}
		return value, err
	}
}

func (m *Modulus) acquire(ctx context.Context) error {
	select {
	case m.lock <- struct{}{}:
		return nil
	default: // the select below costs several times as much
	}
	select {
	case m.lock <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// New prepares m.
func New(m *big.Int) (*Modulus, error) {
	if err := args.Big(m); err != nil {
		return nil, err
	}
	return newModulus(new(big.Int).Set(m)), nil
}

func newModulus(m *big.Int) *Modulus {
	return &Modulus{
		value: m, lock: make(chan struct{}, 1),
		parts: remembered(m, partsOf), isPrime: remembered(m, prime.Is),
	}
}

// recall returns what a remembered function does, under the lock.
func recall[T any](ctx context.Context, m *Modulus, f func(context.Context) (T, error)) (none T, err error) {
	if err := m.acquire(ctx); err != nil {
		return none, err
	}
	defer func() { <-m.lock }()
	return f(ctx)
}

// Choose sets z = C(n, k) mod m. It is 0 if k is negative, or above an n that is not. For a
// negative n it is (-1)^k * C(k-n-1, k).
//
// Modulo any powers of primes up to 10^7 there is no limit. Modulo the rest of m, k or n-k must
// be at most 10^7 (less if n or m has thousands of bits) or n at most 10^8; if that rest is a prime
// of at most 65,536 bits, this is asked only of each digit in its base, and if it is a prime below
// 2^64, k or n-k may be up to 5*10^9. Past a limit, the error names it and wraps [ErrLimit].
func (m *Modulus) Choose(ctx context.Context, z, n, k *big.Int) error {
	if m.value == nil {
		return errs.ErrUnprepared
	}
	if err := args.NotNil(z, n, k); err != nil {
		return err
	}
	negative := n.Sign() < 0 && k.Sign() >= 0
	if negative {
		n = units.MinusOne(new(big.Int).Sub(k, n))
	}
	result, err := m.choose(ctx, n, k)
	if err == nil {
		if negative && k.Bit(0) == 1 {
			result.Neg(result)
		}
		long.Mod(result, result, m.value, ctx.Done())
	}
	if err = cmp.Or(ctx.Err(), err); err == nil {
		z.Set(result)
	}
	return err
}

func (m *Modulus) choose(ctx context.Context, n, k *big.Int) (*big.Int, error) {
	if k.Sign() < 0 || k.Cmp(n) > 0 || m.value.BitLen() == 1 {
		return new(big.Int), nil
	}
	if other := new(big.Int).Sub(n, k); other.Cmp(k) < 0 {
		k = other
	}
	// k! * C(n, k) is a polynomial in n, so C(n, k) mod m has the period m * k!.
	if k.BitLen() <= tuning.BinomialPeriodBits && int64(n.BitLen()) > int64(m.value.BitLen())+k.Int64()*int64(k.BitLen())+64 {
		terms := []*big.Int{m.value}
		for i := range k.Int64() {
			terms = append(terms, big.NewInt(i+1))
		}
		period := long.Product(terms, ctx.Done())
		n = new(big.Int).Add(period, long.Mod(new(big.Int), n, period, ctx.Done()))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	byTerms, byPrimes, mostTerms := m.costs(n, k)
	if n.IsUint64() {
		if table, err := m.tableFor(ctx, n.Uint64(), min(byTerms, byPrimes)); err != nil {
			return nil, err
		} else if table != nil {
			return table(n.Uint64(), k.Uint64())
		}
	}
	hasDigits, isPrime := n.Cmp(m.value) >= 0, false
	if k.BitLen() > tuning.BinomialFewTermsBits && (m.value.IsUint64() || hasDigits && m.value.BitLen() <= maxLucasBits) {
		var err error
		if isPrime, err = recall(ctx, m, m.isPrime); err != nil {
			return nil, err
		}
	}
	switch direct := min(byTerms, byPrimes); {
	case isPrime && hasDigits:
		return m.lucas(ctx, n, k)
	case isPrime && k.Uint64() <= maxRange:
		return m.byRanges(ctx, n.Uint64(), k.Uint64())
	case isPrime:
		return nil, fmt.Errorf("%w: modulo the prime %v, k or n-k must be at most 5*10^9 in each digit of n and k in its base", ErrLimit, m.value)
	case !m.isPart && direct > studyCost(m.value):
		parts, err := recall(ctx, m, m.parts)
		if err != nil {
			return nil, err
		} else if partsCost(parts, k) <= direct {
			return byParts(ctx, n, k, parts)
		}
	}
	switch {
	case byPrimes < byTerms:
		return m.byPrimes(ctx, n.Uint64(), k.Uint64())
	case !math.IsInf(byTerms, 1):
		return m.byTerms(ctx, n, k.Uint64())
	}
	return nil, fmt.Errorf("%w: the modulus has a part of %d bits with no prime up to 10^7, so k or n-k must be at most %d, or n at most 10^8",
		ErrLimit, m.value.BitLen(), mostTerms)
}

// studyCost estimates the nanoseconds that it takes to find the small primes of m.
func studyCost(m *big.Int) float64 {
	if bits := m.BitLen(); bits > 64 {
		return tuning.BinomialFactorNanos + limbProducts(bits, bits)*float64(bits)
	}
	return tuning.BinomialFactorWordNanos
}

// limbProducts returns the word products in multiplying numbers of these lengths.
func limbProducts(a, b int) float64 { return float64(a/64+1) * float64(b/64+1) }

// costs estimates the nanoseconds of the two methods that need no table. They are
// infinite past the limits.
func (m *Modulus) costs(n, k *big.Int) (byTerms, byPrimes float64, mostTerms uint64) {
	const budget = 20e9 // the nanoseconds that one query may spend on its terms
	perTerm := tuning.BinomialTermNanos + tuning.BinomialTermLimbNanos*limbProducts(n.BitLen(), m.value.BitLen()+n.BitLen()/8)
	byTerms, byPrimes, mostTerms = math.Inf(1), math.Inf(1), uint64(min(maxTerms, max(budget/perTerm, 2)))
	if k.IsUint64() && k.Uint64() <= mostTerms {
		byTerms = tuning.BinomialSetUpNanos + perTerm*float64(k.Uint64())
	}
	if n.IsUint64() && n.Uint64() <= maxSievedN {
		byPrimes = tuning.BinomialSetUpNanos + float64(n.Uint64())*(tuning.BinomialSieveNanos+limbProducts(0, m.value.BitLen())/32)
	}
	return byTerms, byPrimes, mostTerms
}

// tableFor returns a table that reaches n, or nil if it is better to pay cost.
func (m *Modulus) tableFor(ctx context.Context, n uint64, cost float64) (func(n, k uint64) (*big.Int, error), error) {
	if err := m.acquire(ctx); err != nil {
		return nil, err
	}
	defer func() { <-m.lock }()
	if m.table != nil && n <= m.reaches {
		return m.table, nil
	}
	bits := m.value.BitLen()
	product, entryBytes := limbProducts(bits, bits), 16
	if bits > 64 {
		entryBytes = bigEntryBytes(m.value)
	}
	budget := m.spent + cost
	if !math.IsInf(cost, 1) {
		m.spent = budget
	}
	if budget < studyCost(m.value) {
		return nil, nil
	}
	parts, err := m.parts(ctx)
	if err != nil {
		return nil, err
	}
	powers := primePowers(parts)
	switch size := min(max(n, 2*m.reaches), uint64(maxOwnTableBytes/entryBytes)); {
	case powers != nil && budget >= tuning.BinomialEntryNanos*float64(entries(powers)):
		err = m.buildPowers(ctx, powers)
	case powers == nil && n <= size && budget >= float64(size)*(float64(entryBytes)+product):
		if isPrime, err := m.isPrime(ctx); !isPrime {
			return nil, err
		}
		err = m.buildFactorials(ctx, size)
	default:
		return nil, nil
	}
	m.spent = 0
	return m.table, err
}

func (m *Modulus) buildPowers(ctx context.Context, powers []primePower) error {
	for i := range powers {
		if err := powers[i].build(ctx, m.value); err != nil {
			return err
		}
	}
	m.reaches, m.table = math.MaxUint64, func(n, k uint64) (*big.Int, error) {
		var sum, residue, term big.Int
		for i := range powers {
			sum.Add(&sum, term.Mul(powers[i].weight, residue.SetUint64(powers[i].choose(n, k))))
		}
		return &sum, nil
	}
	return nil
}

func (m *Modulus) buildFactorials(ctx context.Context, size uint64) error {
	if m.value.IsUint64() {
		t, err := NewTable64(ctx, size, m.value.Uint64())
		if err == nil {
			m.reaches, m.table = size, func(n, k uint64) (*big.Int, error) {
				z, err := t.Choose(n, k)
				return fromWord(z), err
			}
		}
		return err
	}
	t, err := NewTable(ctx, size, m.value)
	if err == nil {
		m.reaches, m.table = size, func(n, k uint64) (*big.Int, error) {
			z := new(big.Int)
			return z, t.Choose(z, n, k)
		}
	}
	return err
}
