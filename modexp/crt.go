package modexp

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/numtheory/secretprime"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/rings/crt"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/prime"
)

// ErrNoSolution is wrapped by the error for congruences that contradict each other.
var ErrNoSolution = errors.New("no solution")

// SolveCRT returns the least x >= 0 with x = residues[i] mod moduli[i] for every
// i, and the least common multiple of the moduli, which need not be coprime. If
// there is no x, the error wraps [ErrNoSolution] and gives the first index at fault.
func SolveCRT(residues, moduli []*big.Int) (x, lcm *big.Int, err error) {
	if len(residues) != len(moduli) {
		return nil, nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("%d residues for %d moduli", len(residues), len(moduli)))
	}
	x, lcm = big.NewInt(0), big.NewInt(1)
	for i, m := range moduli {
		if err := args.Big(m, residues[i]); err != nil {
			return nil, nil, fmt.Errorf("index %d: %w", i, err)
		}
		// x + lcm*t fits if lcm/g * t = (residue - x)/g mod m/g.
		var g, coefficient, t, rest big.Int
		g.GCD(&coefficient, nil, lcm, m)
		t.QuoRem(t.Sub(residues[i], x), &g, &rest)
		if rest.Sign() != 0 {
			return nil, nil, fmt.Errorf("%w: the congruence at index %d contradicts those before it", ErrNoSolution, i)
		}
		step := g.Quo(m, &g)
		x.Add(x, t.Mul(t.Mod(t.Mul(&t, &coefficient), step), lcm))
		lcm.Mul(lcm, step)
	}
	return x, lcm, nil
}

// A SecretCRT is a product of secret primes, such as an RSA modulus, prepared for
// exponentiation by the Chinese remainder theorem. Only the lengths in bytes of
// the primes and of their product are public. Make it with [NewCRTConstTime].
type SecretCRT struct {
	crt    func() *crt.Primes // package fmt would follow a pointer, and print the primes
	forced bool               // a path was, which the lanes must not bypass
}

// NewCRTConstTime prepares the product of distinct odd primes, big-endian, in
// constant time.
//
// It checks each prime with Fermat's test on random bases. That catches a damaged
// key. A composite built to pass has a chance of at most 2^-32 if it has up to 512
// bits, and of at most 2^-8 if it is longer.
// Carmichael numbers always pass, and give right results.
func NewCRTConstTime(primes [][]byte, opts ...Option) (*SecretCRT, error) {
	if len(primes) == 0 {
		return nil, errs.OfKind(&errs.ErrArgument, "there are no primes")
	}
	var parts []*modsecret.Modulus
	for i, p := range primes {
		m, err := NewConstTime(p, opts...)
		if err == nil && !secretprime.PassesFermat(m.ring()) {
			err = prime.ErrNotPrime
		}
		if err != nil {
			return nil, fmt.Errorf("index %d: %w", i, err)
		}
		parts = append(parts, m.ring())
	}
	product, ok := crt.NewPrimes(parts)
	if !ok {
		return nil, errs.OfKind(&errs.ErrArgument, "the primes are not distinct")
	}
	return &SecretCRT{func() *crt.Primes { return product }, forced(opts) != fastpath.Auto}, nil
}

// Size returns the length of the product of the primes, in bytes.
func (m *SecretCRT) Size() int {
	if m.crt == nil {
		return 0
	}
	return m.crt().Size
}

// ExpConstTime sets z = x^e modulo the product, in time that depends only on
// lengths. All are big-endian, and len(z) must be m.Size(). It reduces e for each
// prime itself: for RSA, pass d. For many at once, see [BatchCRTConstTime].
//
// A hardware fault in one half of the work gives the primes away, so check a
// signature before releasing it.
func (m *SecretCRT) ExpConstTime(z, x, e []byte) error {
	if m.crt == nil {
		return errs.ErrUnprepared
	}
	if err := args.Output(z, m.Size()); err != nil {
		return err
	}
	m.crt().Exp(z, x, e)
	return nil
}
