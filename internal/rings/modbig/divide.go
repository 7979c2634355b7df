package modbig

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
)

// expByDivision returns x^e mod m, for x < m, by products and long divisions.
// It needs no set-up, and small numbers cost it little.
func expByDivision(x []uint64, e uint64, m []uint64, a *arena.Arena) []uint64 {
	if e == 0 {
		return ring.Reduce([]uint64{1}, false, m, a, nil)
	}
	x = nat.Trim(x)
	acc, product, spare := x, a.TakeDirty(2*len(m)), a.TakeDirty(2*len(m))
	limbs := []uint64{e}
	for step := nat.StepsOf(limbs); step.Next(limbs); {
		y := x
		if step.Square {
			y = acc
		}
		product = product[:len(acc)+len(y)]
		nat.Mul(product, acc, y)
		if acc = nat.Trim(product); nat.Cmp(acc, m) >= 0 {
			nat.DivRem(nil, acc[:len(m)], acc, m, a)
			acc = nat.Trim(acc[:len(m)])
		}
		product, spare = spare, product
	}
	return acc
}

// expUint256 sets x = x^e mod m. uint256's reciprocal needs a modulus of four limbs,
// so a shorter one is moved up, along with one factor of each product.
func expUint256(x *uint256.Int, e []uint64, m *uint256.Int) {
	if !x.Lt(m) {
		x.Mod(x, m)
	}
	if e = nat.Trim(e); len(e) == 0 {
		x.Mod(x.SetOne(), m)
		return
	}
	var reciprocal [5]uint64 // found once a product needs it
	var wide, factor uint256.Int
	acc, room := *x, m.BitLen()
	shift := uint(256-room) &^ 63
	for step := nat.StepsOf(e); step.Next(e); {
		y := x
		if step.Square {
			y = &acc
		}
		switch quotientBits := acc.BitLen() + y.BitLen() - room; {
		case quotientBits < 0:
			acc.Mul(&acc, y)
			continue
		case quotientBits < 96 && shift > 0 && wide.IsZero(): // a step or two of division
			acc.MulMod(&acc, y, m)
			continue
		}
		if wide.IsZero() {
			reciprocal = uint256.Reciprocal(wide.Lsh(m, shift))
		}
		acc.MulModWithReciprocal(&acc, factor.Lsh(y, shift), &wide, &reciprocal).Rsh(&acc, shift)
	}
	*x = acc
}
