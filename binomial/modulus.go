package binomial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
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
	value *big.Int

	lock    chan struct{} // holds a token while the rest is in use; unlike a mutex, it can be waited for under a context
	spent   float64       // estimated nanoseconds on queries that no table served
	powers  func(context.Context) ([]primePower, error)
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
	m = new(big.Int).Set(m)
	return &Modulus{
		value: m, lock: make(chan struct{}, 1),
		powers: remembered(m, primePowers), isPrime: remembered(m, prime.Is),
	}, nil
}

// Choose sets z = C(n, k) mod m, for n >= 0. It is 0 if k is negative or above n.
// One of these must hold, or the error wraps [ErrLimit]:
//
//   - k or n-k is at most 10^7 (less if n or m has thousands of bits).
//   - n is at most 10^8.
//   - n is below 2^64, and each prime power of m is at most 10^7, and their sum 2^28
//     (2^26 on a 32-bit CPU).
//   - m is a prime of at most 65,536 bits, and one of the above holds for each digit
//     of n and k in base m. n may have any length.
func (m *Modulus) Choose(ctx context.Context, z, n, k *big.Int) error {
	if m.value == nil {
		return errs.ErrUnprepared
	}
	if err := args.NotNil(z, n, k); err != nil {
		return err
	}
	if n.Sign() < 0 {
		return errs.OfKind(&errs.ErrArgument, "n must not be negative")
	}
	result, err := m.choose(ctx, n, k)
	if err == nil {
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
	if k.BitLen() <= 16 && int64(n.BitLen()) > int64(m.value.BitLen())+k.Int64()*int64(k.BitLen())+64 {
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
	if n.Cmp(m.value) >= 0 && k.BitLen() > 8 && m.value.BitLen() <= maxLucasBits {
		if err := m.acquire(ctx); err != nil {
			return nil, err
		}
		isPrime, err := m.isPrime(ctx)
		if <-m.lock; err != nil {
			return nil, err
		} else if isPrime {
			return m.lucas(ctx, n, k)
		}
	}
	switch {
	case byPrimes < byTerms:
		return m.byPrimes(ctx, n.Uint64(), k.Uint64())
	case !math.IsInf(byTerms, 1):
		return m.byTerms(ctx, n, k.Uint64())
	}
	byDigits := ""
	if m.value.BitLen() <= maxLucasBits {
		byDigits = "; modulo a prime, it is enough that this holds for each digit of n and k in its base"
	}
	return nil, fmt.Errorf("%w: need k or n-k at most %d, or n at most 10^8, or n below 2^64 and prime powers of the modulus at most 10^7 each and %d in sum%s",
		ErrLimit, mostTerms, maxPowerEntries, byDigits)
}

// limbProducts returns the word products in multiplying numbers of these lengths.
func limbProducts(a, b int) float64 { return float64(a/64+1) * float64(b/64+1) }

// costs estimates the nanoseconds of the two methods that need no table. They are
// infinite past the limits.
func (m *Modulus) costs(n, k *big.Int) (byTerms, byPrimes float64, mostTerms uint64) {
	const budget = 20e9
	perTerm := 150 + 2*limbProducts(n.BitLen(), m.value.BitLen()+n.BitLen()/8)
	byTerms, byPrimes, mostTerms = math.Inf(1), math.Inf(1), uint64(min(maxTerms, max(budget/perTerm, 2)))
	if k.IsUint64() && k.Uint64() <= mostTerms {
		byTerms = 1000 + perTerm*float64(k.Uint64())
	}
	if n.IsUint64() && n.Uint64() <= maxSievedN {
		byPrimes = 1000 + float64(n.Uint64())*(3+limbProducts(0, m.value.BitLen())/32)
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
	product, studyCost, entryBytes := limbProducts(bits, bits), 1e5, 16
	if bits > 64 {
		studyCost, entryBytes = 3e7+product*float64(bits), bigEntryBytes(m.value)
	}
	budget := m.spent + cost
	if !math.IsInf(cost, 1) {
		m.spent = budget
	}
	if budget < studyCost {
		return nil, nil
	}
	powers, err := m.powers(ctx)
	if err != nil {
		return nil, err
	}
	switch size := min(max(n, 2*m.reaches), uint64(maxOwnTableBytes/entryBytes)); {
	case powers != nil && budget >= 5*float64(entries(powers)):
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
