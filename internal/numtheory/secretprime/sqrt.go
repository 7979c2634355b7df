package secretprime

import (
	"math/bits"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// Sqrt sets z to a square root of x < p, if p is prime and there is one, and otherwise to some number
// below p. p is the odd modulus of k, and is below 2^length. Of x nothing leaks. Of p, the count of twos
// in p-1 does, and the least number that is no square.
//
// It is the method of Tonelli and Shanks, with every step taken, and its result kept or not. With
// p-1 = q*2^twos, it starts from root = x^((q+1)/2) and rest = x^q, so that root² = x*rest. Each step
// keeps that equation, and halves the bound on the order of rest, until rest is 1.
func Sqrt(z, x []uint64, k *kernel.Modulus, length int, a *arena.Arena) {
	p, twos := k.Value(), 1
	for twos < length && !secret.Reveal(nat.Choice(nat.Window(p, twos)&1)) {
		twos++
	}
	c, e := k.Calc(a, nil), a.TakeDirty(len(p))
	root, rest, t := c.Take(1), c.Take(1), c.Take(1)
	nat.ShiftRight(e, p, twos+1) // (q-1)/2
	c.EnterWide(root, x)
	c.PowerConstTime(t, root, max(length-twos-1, 1), e)
	c.Mul(root, root, t)
	c.Mul(rest, root, t)
	if twos == 1 {
		c.Leave(z, root)
		return
	}
	nonSquare, found := leastNonSquare(p, twos, a)
	if !found {
		nat.Set(z, x)
		return
	}

	// At each step, unit has the order 2^i, and that of rest divides 2^(i-1).
	unit := c.Take(1)
	nat.ShiftRight(e, p, twos)
	c.EnterWide(unit, []uint64{nonSquare})
	c.PowerConstTime(unit, unit, length-twos, e)
	for i := twos; i > 1; i-- {
		nat.Set(t, rest)
		if i > 2 {
			c.Sqr(t, t, i-2)
		}
		c.Leave(z, t)
		fullOrder := 1 ^ nat.IsWord(z, 1)
		c.Mul(t, root, unit)
		nat.Assign(fullOrder, root, t)
		c.Sqr(unit, unit, 1)
		c.Mul(t, rest, unit)
		nat.Assign(fullOrder, rest, t)
	}
	c.Leave(z, root)
}

// leastNonSquare returns the least number that is no square modulo the prime p, where p-1 has that many
// twos, at least two. It reveals no more than that number. It may report false if p is not prime.
func leastNonSquare(p []uint64, twos int, a *arena.Arena) (uint64, bool) {
	if twos == 2 { // p is 5 mod 8
		return 2, true
	}
	// Modulo a square no symbol is -1, and the search would last until it met a factor.
	if _, isSquare := nat.SquareRoot(p, a); secret.Reveal(isSquare) {
		return 0, false
	}
	// As 2 is a square, the answer is odd. As p is 1 mod 4, (n/p) is (p/n).
	for n := uint64(3); ; n += 2 {
		mark, divisor := a.Mark(), []uint64{n}
		_, remainder := nat.SecretDivRem(p, divisor, a)
		symbol := uint64(gcd.JacobiOfSecrets(remainder, divisor, bits.Len64(n), a))
		a.Release(mark)
		if !secret.Reveal(nat.Equal(symbol, 1)) {
			return n, !secret.Reveal(nat.Equal(symbol, 0))
		}
	}
}
