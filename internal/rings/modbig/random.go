package modbig

import (
	"io"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Random sets z to a uniform number below m, or if unit is set, a uniform unit. On error
// z is untouched. It is not constant time.
func Random(z, m []uint64, unit bool, random io.Reader) error {
	// Even among the numbers of 2^22 bits, more than one in 27 is a unit of any modulus
	// (Mertens), so a sound source fails this many draws less than once in 2^200 times.
	const maxDraws = 4096
	a := arena.GetSecret() // the value may become a key
	defer a.Put()
	t := a.TakeDirty(len(m))
	for range maxDraws {
		if err := nat.Random(t, m, random, a); err != nil {
			return err
		}
		if !unit || IsUnit(t, m, a) {
			copy(z, t)
			return nil
		}
	}
	return nat.ErrStuck
}

// IsUnit reports whether x < m has an inverse.
func IsUnit(x, m []uint64, a *arena.Arena) bool {
	mark := a.Mark()
	g := a.TakeDirty(len(m))
	gcd.Extended(g, nil, x, m, a, nil)
	unit := nat.IsWord(g, 1) == 1
	a.Release(mark)
	return unit
}

// Random256 is [Random] for a uint256.Int.
func Random256(z, m *uint256.Int, unit bool, random io.Reader) error {
	var t uint256.Int
	err := Random(t[:], nat.Trim(m[:]), unit, random)
	if err == nil {
		*z = t
	}
	return err
}

// RandomBig is [Random] for a big.Int.
func RandomBig(z *big.Int, m []uint64, unit bool, random io.Reader) error {
	t := make([]uint64, len(m))
	defer clear(t)
	err := Random(t, m, unit, random)
	if err == nil {
		nat.ToBig(z, t)
	}
	return err
}
