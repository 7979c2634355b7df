package mulmod

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/ring"
)

// MulConstTime returns a*b mod m, in time that depends on neither a nor b. It
// fails only if a variable-time path was forced.
func (m *Modulus64) MulConstTime(a, b uint64) (uint64, error) {
	z, _, err := m.ring().ConstTime(ring.Multiply, a, b)
	return z, err
}

// MulConstTime sets z = a*b mod m, in time that depends on neither a nor b.
func (m *Modulus256) MulConstTime(z, a, b *uint256.Int) error {
	if err := args.NotNil(z, a, b); err != nil {
		return err
	}
	_, err := m.ring().General().Secure.Limbs(ring.Multiply, z[:], a[:], b[:])
	return err
}

// Size returns the length of m in bytes, which the outputs of the constant-time
// methods must have.
func (m *Modulus) Size() int { return (m.ring().Plan.Bits + 7) / 8 }

// MulConstTime sets z = a*b mod m, in time that depends on the lengths of a and
// b but not on their values. All are big-endian, and len(z) must be m.Size().
func (m *Modulus) MulConstTime(z, a, b []byte) error {
	_, err := m.ring().Secure.Bytes(ring.Multiply, z, a, b)
	return err
}

// A SecretModulus is an odd modulus, such as an RSA prime, of which only the
// length in bytes is public. All of its operations are constant time. Make it
// with [NewConstTime].
type SecretModulus ring.SealedSecure

// NewConstTime prepares the big-endian m in constant time. It reveals how many
// leading zero bytes m has, and whether m is odd, as it must be.
func NewConstTime(m []byte, opts ...Option) (*SecretModulus, error) {
	m, err := ring.TrimSecret(m)
	if err != nil {
		return nil, err
	}
	plan, err := fastpath.Select(ring.Widest(len(m)), forced(opts))
	if err != nil {
		return nil, err
	}
	s, err := ring.NewSecret(open(&plan).ConstTime, m)
	if err != nil {
		return nil, err
	}
	return new(SecretModulus(sealed.Seal(func() *ring.Secure { return &s }))), nil
}

func (m *SecretModulus) ring() *ring.Secure { return ring.OpenSecure((*ring.SealedSecure)(m)) }

// Size returns the length of m in bytes, without leading zeros.
func (m *SecretModulus) Size() int { return m.ring().Size }

// MulConstTime is [Modulus.MulConstTime].
func (m *SecretModulus) MulConstTime(z, a, b []byte) error {
	_, err := m.ring().Bytes(ring.Multiply, z, a, b)
	return err
}
