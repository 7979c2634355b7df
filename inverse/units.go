package inverse

import (
	"cmp"
	"io"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/ring"
)

// IsUnit reports whether x has an inverse, which is so if it is coprime to m.
func (m *Modulus64) IsUnit(x uint64) bool {
	if m.ring().Err() != nil {
		return false
	}
	_, found := m.ring().Inverse(x)
	return found
}

// IsUnit reports whether x has an inverse, in less time than finding that takes.
func (m *Modulus256) IsUnit(x *uint256.Int) bool {
	var t uint256.Int
	m.Reduce(&t, x)
	limbs, scratch := m.ring().General().Limbs, arena.Get()
	defer scratch.Put()
	return modbig.IsUnit(t[:len(limbs)], limbs, scratch)
}

// IsUnit reports whether x has an inverse, in less time than finding that takes.
func (m *Modulus) IsUnit(x *big.Int) bool {
	limbs, scratch := m.ring().Limbs, arena.Get()
	defer scratch.Put()
	return modbig.IsUnit(ring.ReduceBig(x, limbs, scratch, nil), limbs, scratch)
}

// RandomUnit returns a uniform number among those in [0, m) that have an inverse, as
// [mulmod.Modulus64.Random] does among all. Modulo 1 that is 0.
func (m *Modulus64) RandomUnit(random io.Reader) (uint64, error) {
	if err := m.ring().Err(); err != nil {
		return 0, err
	}
	z := []uint64{0}
	err := modbig.Random(z, []uint64{m.Value()}, true, random)
	return z[0], err
}

// RandomUnit sets z as [Modulus64.RandomUnit] does.
func (m *Modulus256) RandomUnit(z *uint256.Int, random io.Reader) error {
	if err := cmp.Or(m.ring().Err(), args.NotNil(z)); err != nil {
		return err
	}
	return modbig.Random256(z, &m.ring().M, true, random)
}

// RandomUnit sets z as [Modulus64.RandomUnit] does.
func (m *Modulus) RandomUnit(z *big.Int, random io.Reader) error {
	if err := cmp.Or(m.ring().Err, args.NotNil(z)); err != nil {
		return err
	}
	return modbig.RandomBig(z, m.ring().Limbs, true, random)
}
