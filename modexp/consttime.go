package modexp

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/inverse"
)

// A SecretModulus is an odd modulus of which only the length is public. Make it
// with [NewConstTime].
//
// Besides its own method, it inherits these:
//
//   - Products and inverses: [mulmod.SecretModulus.MulConstTime],
//     [inverse.SecretModulus.InverseConstTime].
//   - The length of its outputs: [mulmod.SecretModulus.Size].
type SecretModulus struct{ inverse.SecretModulus }

// NewConstTime prepares m, as [mulmod.NewConstTime] does.
func NewConstTime(m []byte, opts ...Option) (*SecretModulus, error) {
	base, err := inverse.NewConstTime(m, opts...)
	if err != nil {
		return nil, err
	}
	return &SecretModulus{*base}, nil
}

func (m *SecretModulus) ring() *modsecret.Modulus {
	return sealed.Open[modsecret.Hidden](&m.SecretModulus.SecretModulus).Open()
}

// ExpConstTime returns x^e mod m, in time that depends on neither x nor e. It
// fails only if a variable-time path was forced.
func (m *Modulus64) ExpConstTime(x, e uint64) (uint64, error) {
	z, _, err := m.ring().ConstTime(modsecret.Raise, x, e)
	return z, err
}

// ExpConstTime sets z = x^e mod m, in time that depends on neither x nor e.
func (m *Modulus256) ExpConstTime(z, x, e *uint256.Int) error {
	if err := args.NotNil(z, x, e); err != nil {
		return err
	}
	_, err := m.ring().General().Secret.Limbs(modsecret.Raise, z[:], x[:], e[:])
	return err
}

// ExpConstTime sets z = x^e mod m, in time that depends on the lengths of x and
// e but not on their values. All are big-endian, and len(z) must be m.Size().
//
// Give secrets a fixed length: big.Int.Bytes drops leading zeros, and so leaks.
func (m *Modulus) ExpConstTime(z, x, e []byte) error {
	_, err := m.ring().Secret.Bytes(modsecret.Raise, z, x, e)
	return err
}

// ExpConstTime is [Modulus.ExpConstTime].
func (m *SecretModulus) ExpConstTime(z, x, e []byte) error {
	_, err := m.ring().Bytes(modsecret.Raise, z, x, e)
	return err
}
