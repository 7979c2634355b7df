package ring

import (
	"math/bits"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/arena"
	"github.com/modarith/modarith/internal/nat"
)

// expByDivision returns x^e mod m, for x < m, by products and long divisions.
// It needs no set-up, and small numbers cost it little.
func expByDivision(x []uint64, e uint64, m []uint64, a *arena.Arena) []uint64 {
	if e == 0 {
		return Reduce([]uint64{1}, false, m, a)
	}
	x = nat.Trim(x)
	acc, product, spare := x, a.TakeDirty(2*len(m)), a.TakeDirty(2*len(m))
	multiply := func(y []uint64) {
		product = product[:len(acc)+len(y)]
		nat.Mul(product, acc, y)
		if acc = nat.Trim(product); nat.Cmp(acc, m) >= 0 {
			nat.DivRem(nil, acc[:len(m)], acc, m, a)
			acc = nat.Trim(acc[:len(m)])
		}
		product, spare = spare, product
	}
	for i := bits.Len64(e) - 2; i >= 0; i-- {
		multiply(acc)
		if e>>i&1 == 1 {
			multiply(x)
		}
	}
	return acc
}

// expUint256 sets x = x^e mod m. It finds the reciprocal, which only a modulus
// of four limbs can use, once a product needs it.
func expUint256(x *uint256.Int, e []uint64, m *uint256.Int) {
	var reciprocal [5]uint64
	acc, room := *x, m.BitLen()
	multiply := func(y *uint256.Int) {
		if acc.BitLen()+y.BitLen() < room {
			acc.Mul(&acc, y)
			return
		}
		if reciprocal[4] == 0 && m[3] != 0 {
			reciprocal = uint256.Reciprocal(m)
		}
		acc.MulModWithReciprocal(&acc, y, m, &reciprocal)
	}
	top := nat.BitLen(e) - 1
	if top < 0 {
		acc.SetOne()
	}
	for i := top - 1; i >= 0; i-- {
		multiply(&acc)
		if e[i/64]>>(i%64)&1 == 1 {
			multiply(x)
		}
	}
	if *x = acc; top < 1 { // no product has reduced it
		x.Mod(x, m)
	}
}
