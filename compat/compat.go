// Package compat has the costly functions of math/big, with the same arguments and the
// same results, on this module's arithmetic. A method becomes a function that takes its
// receiver first: z.Exp(x, y, m) is compat.Exp(z, x, y, m). The command modarithfix makes
// that change throughout a program. [Prime] stands in for crypto/rand.Prime in the same way.
//
// The results differ from math/big's in three cases:
//
//   - [Exp] is right for a negative base with a negative odd exponent, where math/big
//     returns the negated result: (-2)^-1 mod 7 is 3, not 4.
//   - [ModSqrt] returns for every odd modulus, where math/big may loop for ever or panic
//     if it is not prime.
//   - [GCD] sets x to plain 0 where math/big, for a negative a, gives a negative zero that
//     compares as less than 0.
//
// A function panics where math/big documents a panic, and nowhere else. So where math/big
// would follow a nil pointer, a nil operand is read as 0 and a nil z is allocated.
//
// As in math/big, nothing here is constant time. Any output may be any input, or a shallow
// copy of one. Its old storage is then left intact wherever math/big would leave it, so
// after c := *x, Exp(&c, &c, y, m) does not change x. An output that shares no storage with
// an input is overwritten in place if it has room.
package compat

import (
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/numtheory/sqrt"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// zero stands in for a nil operand. It is never written.
var zero big.Int

func in(x *big.Int) *big.Int {
	if x == nil {
		return &zero
	}
	return x
}

func out(z *big.Int) *big.Int {
	if z == nil {
		return new(big.Int)
	}
	return z
}

// Exp is [big.Int.Exp]. It sets z = x^y mod |m|, and returns z. If m is nil or 0, z = x^y,
// or 1 for y <= 0. If y < 0 and x has no inverse, it leaves z as it is and returns nil.
//
// [RememberBases] makes it faster for a base that keeps coming back.
func Exp(z, x, y, m *big.Int) *big.Int {
	z, x, y, m = out(z), in(x), in(y), in(m)
	result := storageFor(z, x, y, m)
	switch m.Sign() {
	case 0:
		return z.Exp(x, y, nil)
	case -1:
		m = new(big.Int).Neg(m)
	}
	done := remembered.On() && expRemembered(&result, x, y, m)
	if !done && bigexp.Exp(&result, x, y, m, nil) != nil {
		return nil
	}
	*z = result
	return z
}

// MulMod sets z = x*y mod |m|, and returns z. It is [big.Int.Mul] and then [big.Int.Mod],
// so it panics if m is 0.
func MulMod(z, x, y, m *big.Int) *big.Int {
	z, x, y, m = out(z), in(x), in(y), in(m)
	if m.Sign() == 0 {
		panic("division by zero")
	}
	if !shares(z, x, y, m) {
		modbig.MulBig(z, x, y, m)
		return z
	}
	// MulBig writes whole 64-bit limbs, which with 32-bit words can be a word more than
	// math/big would overwrite. So the result comes by way of a temporary.
	t := intpool.Get()
	defer t.Put()
	modbig.MulBig(&t[0], x, y, m)
	if !modReuses(z, x, y, m) {
		// With the room that math/big would take, a running product stops allocating.
		z.SetBits(make([]big.Word, 0, divisionWords(x, y)))
	}
	return z.Set(&t[0])
}

// ModInverse is [big.Int.ModInverse]. It sets z = 1/g mod |n|, and returns z. If g has no
// inverse, it leaves z as it is and returns nil. If n is 0, it may panic.
func ModInverse(z, g, n *big.Int) *big.Int {
	z, g, n = out(z), in(g), in(n)
	if n.Sign() == 0 {
		return z.ModInverse(g, n)
	}
	t := intpool.Get()
	defer t.Put()
	if !modbig.InverseBig(&t[0], g, n, nil) {
		return nil
	}
	*z = storageFor(z, g, n)
	return z.Set(&t[0])
}

// GCD is [big.Int.GCD]. It sets z to the greatest common divisor of a and b, and returns
// z. Unless they are nil, it sets x and y so that z = a*x + b*y.
func GCD(z, x, y, a, b *big.Int) *big.Int {
	z, a, b = out(z), in(a), in(b)
	switch {
	case a.Sign() == 0 || b.Sign() == 0:
		return z.GCD(x, y, a, b)
	case x == nil && y == nil:
		result := storageFor(z, a, b)
		modbig.GCD(&result, a, b, nil)
		*z = result
		return z
	}
	spare := intpool.Get()
	defer spare.Put()
	g, s, t := &spare[0], &spare[1], &spare[2]
	if y == nil {
		t = nil
	}
	aSign, bSign := a.Sign(), b.Sign()
	modbig.Bezout(g, s, t, a, b)
	// An output may be a or b itself, so the next is compared with what they were.
	oldA, oldB := *a, *b
	for _, output := range [...]*big.Int{x, y, z} {
		if output != nil {
			*output = storageFor(output, &oldA, &oldB)
		}
	}
	// This is math/big's order, which decides if two outputs are the same.
	setSigned(y, t, bSign)
	setSigned(x, s, aSign)
	return z.Set(g)
}

// setSigned sets z = sign*x, unless z is nil.
func setSigned(z, x *big.Int, sign int) {
	switch {
	case z == nil:
	case sign < 0:
		z.Neg(x)
	default:
		z.Set(x)
	}
}

// Jacobi is [big.Jacobi]. It returns the Jacobi symbol (x/y): 1, -1 or 0. It panics unless y is odd.
func Jacobi(x, y *big.Int) int {
	if x, y = in(x), in(y); y.Bit(0) == 0 {
		return big.Jacobi(x, y) // for its panic
	}
	symbol := modbig.Jacobi(x, y, nil)
	if x.Sign() < 0 && y.Sign() < 0 {
		return -symbol
	}
	return symbol
}

// ModSqrt is [big.Int.ModSqrt]. It sets z to the same square root of x modulo the prime p,
// and returns z. If there is none, it leaves z as it is and returns nil. It panics unless
// p is odd. If p is not prime, the result may be nil or no root at all.
func ModSqrt(z, x, p *big.Int) *big.Int {
	z, x, p = out(z), in(x), in(p)
	switch Jacobi(x, p) {
	case -1:
		return nil
	case 0:
		return z.SetInt64(0)
	}
	result := storageFor(z, x, p)
	if !sqrt.AsMathBig(&result, x, p) {
		return nil
	}
	*z = result
	return z
}

// ProbablyPrime is [big.Int.ProbablyPrime]. It reports whether x passes the Baillie-PSW
// test and n rounds of Miller and Rabin's; a negative n counts as 0. A prime always does.
// Below 2^64 no composite does, and above, one chosen at random has a chance of at most 4^-n.
//
// For a number that an adversary chose, see prime.Probably.
func ProbablyPrime(x *big.Int, n int) bool {
	is, _ := primality.Test(in(x), n, nil, nil) // only a reader can fail
	return is
}
