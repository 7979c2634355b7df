// Package inverse computes 1/x mod m, for any modulus, odd or even.
//
// [Uint64], [Uint256] and [Big] use Lehmer's extended gcd. A prepared modulus
// adds batches, tables, the methods of Fermat and Euler, and a constant-time
// inverse. It embeds the type of the same name from package [mulmod], whose rules
// hold here too. Modulo 1 the inverse of every number is 0.
package inverse

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
)

// ErrNoInverse is wrapped by every error for a number that has no inverse.
var ErrNoInverse = errors.New("no inverse")

// A NoInverseError is the [ErrNoInverse] of the variable-time functions.
type NoInverseError struct {
	// GCD is the greatest common divisor of the number and the modulus.
	GCD *big.Int
	// Index is the number's place in a batch or a table, and otherwise -1.
	Index int
}

// Error names the gcd, and the index if there is one.
func (e *NoInverseError) Error() string {
	if e.Index >= 0 {
		return fmt.Sprintf("no inverse at index %d: the gcd with the modulus is %v", e.Index, e.GCD)
	}
	return fmt.Sprintf("no inverse: the gcd with the modulus is %v", e.GCD)
}

// Unwrap returns [ErrNoInverse].
func (e *NoInverseError) Unwrap() error { return ErrNoInverse }

func noInverse(g ...uint64) *NoInverseError {
	return &NoInverseError{GCD: nat.ToBig(new(big.Int), g), Index: -1}
}

// Uint64 returns 1/x mod m.
func Uint64(x, m uint64) (uint64, error) {
	if m == 0 {
		return 0, errs.ErrZeroModulus
	}
	z, g := gcd.InverseWord(x, m)
	if g != 1 {
		return 0, noInverse(g)
	}
	return z, nil
}

// Uint256 sets z = 1/x mod m. It allocates only for an error.
func Uint256(z, x, m *uint256.Int) error {
	if err := args.Uint256(m, z, x); err != nil {
		return err
	}
	var buf [40]uint64
	var t uint256.Int
	scratch, limbs := arena.On(buf[:]), nat.Trim(m[:])
	nat.Rem(t[:len(limbs)], x[:], limbs, &scratch, nil)
	return deliver256(z, &t, gcd.Inverse(t[:len(limbs)], t[:len(limbs)], limbs, &scratch, nil))
}

// Big sets z = 1/x mod m.
func Big(z, x, m *big.Int) error {
	if err := args.Big(m, z, x); err != nil {
		return err
	}
	scratch := arena.Get()
	defer scratch.Put()
	limbs := nat.FromBig(m, scratch)
	t := ring.ReduceBig(x, limbs, scratch, nil)
	return deliver(z, t, gcd.Inverse(t, t, limbs, scratch, nil))
}

// deliver sets z = t if found, and otherwise returns the error for the gcd t.
func deliver(z *big.Int, t []uint64, found bool) error {
	if !found {
		return noInverse(t...)
	}
	nat.ToBig(z, t)
	return nil
}

func deliver256(z, t *uint256.Int, found bool) error {
	if !found {
		return noInverse(t[:]...)
	}
	*z = *t
	return nil
}
