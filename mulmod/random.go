package mulmod

import (
	"cmp"
	"io"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// Random returns a uniform number in [0, m), from a source such as crypto/rand.Reader.
// An error of the source is passed on. It allocates, and is not constant time.
func (m *Modulus64) Random(random io.Reader) (uint64, error) {
	if err := m.ring().Err(); err != nil {
		return 0, err
	}
	z := []uint64{0}
	err := modbig.Random(z, []uint64{m.Value()}, false, random)
	return z[0], err
}

// Random sets z as [Modulus64.Random] does.
func (m *Modulus256) Random(z *uint256.Int, random io.Reader) error {
	if err := cmp.Or(m.ring().Err(), args.NotNil(z)); err != nil {
		return err
	}
	return modbig.Random256(z, &m.ring().M, false, random)
}

// Random sets z as [Modulus64.Random] does.
func (m *Modulus) Random(z *big.Int, random io.Reader) error {
	if err := cmp.Or(m.ring().Err, args.NotNil(z)); err != nil {
		return err
	}
	return modbig.RandomBig(z, m.ring().Limbs, false, random)
}
