// Package pow2 raises to powers modulo 2^k, the even half of a modulus.
package pow2

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// Exp sets z, of nat.Limbs(k) limbs, to a number that is x^e mod 2^k. x has at
// least as many limbs, and does not overlap z.
func Exp(z, x, e []uint64, k int, a *arena.Arena) {
	e = nat.Trim(e)
	switch {
	case k <= 64:
		z[0] = word.PowerOfTwoExp(x[0], e, uint(k))
	case x[0]&1 == 0 && (len(e) > 1 || len(e) == 1 && e[0] >= uint64(k)):
		clear(z)
	default:
		// An odd x has an order that divides 2^k, and any other has e < k.
		ladder(z, x, e, min(nat.BitLen(e), k), k, false, a)
	}
}

// ExpConstTime is Exp in time that depends only on k and on expBits, the number
// of bits of e to use. The bits above them are 0.
func ExpConstTime(z, x, e []uint64, expBits, k int, a *arena.Arena) {
	ladder(z, x, e, expBits, k, true, a)
}

// ladder works left to right in fixed windows. A square gains a bit of
// precision: x = y mod 2^j gives x² = y² mod 2^(j+1) for j >= 1. So with i
// squarings to go, k-i bits are enough, which saves two thirds of the work.
func ladder(z, x, e []uint64, expBits, k int, secret bool, a *arena.Arena) {
	mark, n := a.Mark(), len(z)
	width := 1
	if expBits > 32 {
		width = 4
	}
	table := a.Take(n << width)
	table[0] = 1
	copy(table[n:2*n], x)
	for i := 2; i < 1<<width; i++ {
		nat.Mul(table[i*n:][:n], table[(i-1)*n:][:n], x[:n])
	}

	acc, next, found := a.Take(n), a.Take(n), a.TakeDirty(n)
	acc[0] = 1
	top := (expBits - 1) & -width
	for at := top; at >= 0 && !a.Stopped(); at -= width {
		digit := nat.Window(e, at) & (1<<width - 1)
		entry := found
		if secret {
			nat.Lookup(found, table, digit)
		} else {
			entry = table[int(digit)*n:][:n]
		}
		if at == top {
			copy(acc, entry)
			continue
		}
		limbs := nat.Limbs(max(k-at, 1))
		for range width {
			nat.Sqr(next[:limbs], acc[:limbs])
			acc, next = next, acc
		}
		if secret || digit != 0 {
			nat.Mul(next[:limbs], acc[:limbs], entry[:limbs])
			acc, next = next, acc
		}
	}
	copy(z, acc)
	a.Release(mark)
}
