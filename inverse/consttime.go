package inverse

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/mulmod"
)

// A SecretModulus is an odd modulus of which only the length is public. Make it
// with [NewConstTime].
//
// Besides its own method, it inherits [mulmod.SecretModulus.MulConstTime] for products,
// and [mulmod.SecretModulus.Size] for the length of its outputs.
type SecretModulus struct{ mulmod.SecretModulus }

// NewConstTime prepares m, as [mulmod.NewConstTime] does.
func NewConstTime(m []byte, opts ...Option) (*SecretModulus, error) {
	base, err := mulmod.NewConstTime(m, opts...)
	if err != nil {
		return nil, err
	}
	return &SecretModulus{*base}, nil
}

// outcome gives no gcd, as that is secret.
func outcome(found bool, err error) error {
	if err == nil && !found {
		return ErrNoInverse
	}
	return err
}

// InverseConstTime returns 1/x mod m. Whether that exists is all that it reveals
// of x: if not, the error is [ErrNoInverse] itself, with no gcd.
func (m *Modulus64) InverseConstTime(x uint64) (uint64, error) {
	z, found, err := m.ring().ConstTime(modsecret.Invert, x, 0)
	return z, outcome(found, err)
}

// InverseConstTime sets z = 1/x mod m, as [Modulus64.InverseConstTime] does.
func (m *Modulus256) InverseConstTime(z, x *uint256.Int) error {
	if err := args.NotNil(z, x); err != nil {
		return err
	}
	return outcome(m.ring().General().Secret.Limbs(modsecret.Invert, z[:], x[:], nil))
}

// InverseConstTime sets z = 1/x mod m, as [Modulus64.InverseConstTime] does.
// Both are big-endian, len(x) is public, and len(z) must be m.Size().
func (m *Modulus) InverseConstTime(z, x []byte) error {
	return outcome(m.ring().Secret.Bytes(modsecret.Invert, z, x, nil))
}

// InverseConstTime is [Modulus.InverseConstTime].
func (m *SecretModulus) InverseConstTime(z, x []byte) error {
	return outcome(sealed.Open[modsecret.Hidden](&m.SecretModulus).Open().Bytes(modsecret.Invert, z, x, nil))
}
