package fuzz

import (
	"fmt"
	"math/big"
)

// An Op is an operation, by the name that the modarith command has for it. The
// last operand is the modulus. Results are in [0, m), and a modulus below 1 is an
// error.
type Op string

const (
	// Exp is x^e mod m, of x, e and m. 0^0 is 1. A negative e raises the inverse
	// of x, and is an error if there is none.
	Exp Op = "exp"
	// Mul is a*b mod m, of a, b and m.
	Mul Op = "mul"
	// Inv is 1/x mod m, of x and m: an error if there is none, and 0 modulo 1.
	Inv Op = "inv"
	// Add is a + b mod m, of a, b and m.
	Add Op = "add"
	// Sub is a - b mod m, of a, b and m.
	Sub Op = "sub"
	// Binom is C(n, k) mod m, of n >= 0, k >= 0 and m.
	Binom Op = "binom"
)

// Ops returns every operation.
func Ops() []Op { return []Op{Exp, Mul, Inv, Add, Sub, Binom} }

func (op Op) arity() int {
	if op == Inv {
		return 2
	}
	return 3
}

// oracle returns the right result, or nil where an error is due.
func (op Op) oracle(a []*big.Int) *big.Int {
	m, z := a[len(a)-1], new(big.Int)
	if m.Sign() <= 0 {
		return nil
	}
	switch op {
	case Exp:
		// big.Int.Exp is wrong for some negative bases.
		if x := z.Mod(a[0], m); a[1].Sign() >= 0 {
			return new(big.Int).Exp(x, a[1], m)
		} else if x = Inv.oracle([]*big.Int{x, m}); x != nil {
			return new(big.Int).Exp(x, new(big.Int).Neg(a[1]), m)
		}
		return nil
	case Inv:
		if new(big.Int).GCD(z, nil, a[0], m).BitLen() != 1 {
			return nil
		}
	case Mul:
		z.Mul(a[0], a[1])
	case Add:
		z.Add(a[0], a[1])
	case Sub:
		z.Sub(a[0], a[1])
	case Binom:
		if k := shortSide(a[0], a[1]); k.Sign() >= 0 {
			z.SetInt64(1)
			for i := range k.Int64() {
				z.Mul(z, new(big.Int).Sub(a[0], big.NewInt(i))).Quo(z, big.NewInt(i+1))
			}
		}
	}
	return z.Mod(z, m)
}

// maxShortSide keeps the oracle for Binom quick.
const maxShortSide = 600

// shortSide returns the smaller of k and n-k.
func shortSide(n, k *big.Int) *big.Int {
	if rest := new(big.Int).Sub(n, k); rest.Cmp(k) < 0 {
		return rest
	}
	return k
}

// identity returns how got, which f gave for a, breaks an identity, or "". It
// would catch a fault that f shares with the oracle.
func (op Op) identity(f Func, a []*big.Int, got *big.Int) string {
	m := a[len(a)-1]
	product := func(x, y *big.Int) *big.Int { return Mul.oracle([]*big.Int{x, y, m}) }
	switch {
	case op == Inv && product(got, a[0]).Cmp(product(big.NewInt(1), big.NewInt(1))) != 0:
		return "x times its inverse is not 1"
	case op == Exp && a[1].Bit(1) == 1: // for half of the cases, as it triples the work
		part := new(big.Int).Quo(a[1], big.NewInt(3))
		x, errX := f(a[0], part, m)
		y, errY := f(a[0], new(big.Int).Sub(a[1], part), m)
		if errX == nil && errY == nil && product(x, y).Cmp(got) != 0 {
			return fmt.Sprintf("x^e is not x^a * x^(e-a), for a = %#x", part)
		}
	}
	return ""
}
