package fuzz

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/inverse"
)

// consttimeEntries are package consttime. What has no Op of its own is a step of one that does.
// Where the final result would hide a fault in a step, the step is checked on the way.
func consttimeEntries() []entry {
	return []entry{
		{op: Add, name: "consttime.Modulus", run: onResidues((*consttime.Modulus).Add)},
		{op: Sub, name: "consttime.Modulus", run: onResidues((*consttime.Modulus).Sub)},
		{op: Mul, name: "consttime.Modulus", run: onResidues((*consttime.Modulus).Mul)},
		{op: Add, name: "consttime.Nat", run: onNats(natSum)},
		{op: Sub, name: "consttime.Nat", run: onNats(natDifference)},
		{op: Mul, name: "consttime.Nat", run: onNats(natProduct)},
		{op: Mul, name: "consttime.Signed", run: onNats(signedProduct)},
		{op: Inv, name: "consttime.Modulus", run: onNats(natInverse)},
		{op: Inv, name: "consttime.ProbablyPrime", run: onNats(fermatInverse)},
		{op: Exp, name: "consttime.ExpSigned", run: onNats(signedPower)},
		{op: Exp, name: "consttime.Exp", run: onPowers(plainPower)},
		{op: Exp, name: "consttime.MultiExp", run: onPowers(splitPower)},
		{op: Exp, name: "consttime.FixedBase", run: onPowers(fixedBasePower)},
		{op: Exp, name: "consttime.CRT", run: onPowers(crtPower)},
	}
}

// A natCase is a case in the types of package consttime.
type natCase struct {
	m                    *consttime.Modulus
	x, y                 *consttime.Nat // magnitudes
	xNegative, yNegative consttime.Choice
	z                    *consttime.Nat // the output: x, y or a third number

	rand  *rand.Rand // seeded from the case alone, so that a failure can be replayed
	fault string     // the first check that failed
}

// expect records a check on a step.
func (c *natCase) expect(holds bool, fault string) {
	if !holds && c.fault == "" {
		c.fault = fault
	}
}

// onNats runs f, which leaves its result in c.z. The operands get varied public lengths.
func onNats(f func(c *natCase) error) Func {
	return onBig(func(z, x, y, m *big.Int) error {
		c := &natCase{rand: rand.New(rand.NewPCG(uint64(pick([]*big.Int{x, y, m}, 1<<30)), 0))}
		var modulus consttime.Nat
		err := modulus.SetBigVarTime(m)
		if err != nil {
			return err
		}
		if c.m, err = consttime.NewModulus(c.padded(&modulus)); err != nil {
			return err
		}
		modulus.Clear() // the Modulus must not have kept it
		c.expect(modulus.Len() == 0 && modulus.IsZero() == 1, "Clear left something")

		c.x, c.xNegative = c.magnitude(x)
		c.y, c.yNegative = c.magnitude(y)
		if x == y && x.Sign() >= 0 {
			c.y = c.x
		}
		c.z = []*consttime.Nat{c.x, c.y, new(consttime.Nat), new(consttime.Nat).SetUint64(1<<64 - 1)}[c.rand.IntN(4)]

		err = f(c)
		if c.fault != "" {
			// Any other error would pass for a case that has no result.
			return fmt.Errorf("%w: %s", ErrBroken, c.fault)
		} else if err == nil {
			z.Set(c.result())
		}
		return err
	})
}

// padded most often lengthens x, by up to two limbs and a bit.
func (c *natCase) padded(x *consttime.Nat) *consttime.Nat {
	return x.Resize(x, x.Len()+c.rand.IntN(130)>>(4*c.rand.IntN(3)))
}

func (c *natCase) magnitude(x *big.Int) (n *consttime.Nat, negative consttime.Choice) {
	n, abs := new(consttime.Nat), new(big.Int).Abs(x)
	switch way := c.rand.IntN(3); {
	case way == 0:
		c.expect(n.SetBigVarTime(abs) == nil, "SetBigVarTime refused a natural number")
	case way == 1 && abs.IsUint64():
		n.SetUint64(abs.Uint64())
	default:
		n.SetBytes(abs.Bytes())
	}
	if x.Sign() < 0 {
		negative = 1
	}
	return c.padded(n), negative
}

// result reads c.z in one of the three ways.
func (c *natCase) result() *big.Int {
	switch c.rand.IntN(3) {
	case 0:
		return c.z.BigVarTime()
	case 1:
		return new(big.Int).SetBytes(c.z.Bytes())
	default:
		b := make([]byte, c.m.Len()/8+c.rand.IntN(10))
		c.z.FillBytes(b)
		return new(big.Int).SetBytes(b)
	}
}

// signed negates x modulo m if negative is 1. Otherwise x stays as it is, unreduced.
func (c *natCase) signed(x *consttime.Nat, negative consttime.Choice) *consttime.Nat {
	if negative.BoolVarTime() {
		c.m.Neg(x, x)
	}
	return x
}

// reduced is signed, but always leaves x below m.
func (c *natCase) reduced(x *consttime.Nat, negative consttime.Choice) *consttime.Nat {
	c.m.Reduce(x, c.signed(x, negative))
	return x
}

func (c *natCase) modulus() *consttime.Nat { return c.m.Value(new(consttime.Nat)) }

func onResidues(f func(m *consttime.Modulus, z, x, y *consttime.Nat)) Func {
	return onNats(func(c *natCase) error {
		if c.rand.IntN(2) == 0 { // for the way that skips reductions
			c.m.Reduce(c.x, c.x)
			c.m.Reduce(c.y, c.y)
		}
		f(c.m, c.z, c.signed(c.x, c.xNegative), c.signed(c.y, c.yNegative))
		return nil
	})
}

// natSum adds, and takes m off unless the sum is below it.
func natSum(c *natCase) error {
	m, less := c.modulus(), new(consttime.Nat)
	c.z.Add(c.reduced(c.x, c.xNegative), c.reduced(c.y, c.yNegative))
	below := c.z.Less(m)
	c.expect(less.Sub(c.z, m) == below, "Less disagrees with the borrow of Sub")

	var parsed consttime.Nat
	inRange := c.m.SetBytes(&parsed, c.z.Bytes())
	c.expect(inRange == below, "Modulus.SetBytes disagrees with Less")
	c.z.Select(inRange, &parsed, less)
	return nil
}

// natDifference takes the smaller operand from the larger, and negates that if they changed places.
func natDifference(c *natCase) error {
	x, y := c.signed(c.x, c.xNegative), c.signed(c.y, c.yNegative)
	equal, swap := x.Equal(y), x.Less(y)
	x.Swap(swap, y)
	c.expect(c.z.Sub(x, y) == 0, "Sub borrowed after Swap")
	c.expect(c.z.IsZero() == equal, "IsZero of the difference disagrees with Equal")
	c.reduced(c.z, swap)
	return nil
}

// natProduct multiplies and divides by m.
func natProduct(c *natCase) error {
	m := c.padded(c.modulus())
	product := new(consttime.Nat).Set(c.z.Mul(c.x, c.y))
	quotient := new(consttime.Nat)
	if c.rand.IntN(2) == 0 {
		c.expect(quotient.DivMod(c.z, m, c.z) == 1, "DivMod refused the modulus")
	} else {
		c.expect(quotient.Set(product).DivMod(quotient, m, c.z) == 1, "DivMod refused the modulus")
	}
	c.expect(c.z.Less(m) == 1, "the remainder is not below the divisor")
	c.expect(quotient.Add(quotient.Mul(quotient, m), c.z).Equal(product) == 1, "the quotient is wrong")
	c.signed(c.z, c.xNegative^c.yNegative)
	return nil
}

// signedProduct multiplies the operands' least magnitudes, with x cut at some bit: x = high*2^cut + low.
func signedProduct(c *natCase) error {
	var x, y, low, twice consttime.Nat
	m, negative := c.modulus(), c.m.Signed(&x, c.x)
	twice.Lsh(&x, 1)
	c.expect(twice.Less(m)|twice.Equal(m)&negative.Not() == 1, "Signed is outside (-m/2, m/2]")
	negative ^= c.m.Signed(&y, c.y)
	c.expect(uint(x.IsOdd()) == x.BigVarTime().Bit(0), "IsOdd is wrong")
	c.expect(x.BitLen() == x.BigVarTime().BitLen(), "BitLen is wrong")

	cut := c.rand.IntN(x.Len() + 70)
	low.Mul(low.Resize(&x, cut), &y)
	high := x.Rsh(&x, uint(cut))
	c.z.Add(high.Lsh(high.Mul(high, &y), uint(cut)), &low)
	c.reduced(c.z, negative^c.xNegative^c.yNegative)
	return nil
}

// ifExists turns the Choice that tells whether c.z exists into an error.
func (c *natCase) ifExists(exists consttime.Choice) error {
	if exists.BoolVarTime() {
		return nil
	}
	c.expect(c.z.IsZero() == 1, "a result that does not exist is not 0")
	return inverse.ErrNoInverse
}

func natInverse(c *natCase) error {
	x, gcd := c.signed(c.x, c.xNegative), c.modulus()
	want := new(big.Int).GCD(nil, nil, x.BigVarTime(), gcd.BigVarTime())
	c.expect(gcd.GCD(x, gcd).BigVarTime().Cmp(want) == 0, "GCD is wrong")
	if symbol, err := c.m.Jacobi(x); err == nil {
		c.expect(symbol == big.Jacobi(x.BigVarTime(), c.modulus().BigVarTime()), "Jacobi is wrong")
	}
	unit := c.m.IsUnit(x)
	exists := c.m.Inverse(c.z, x)
	c.expect(unit == exists, "IsUnit disagrees with Inverse")
	return c.ifExists(exists)
}

// fermatInverse raises x to m-2 if m is a short prime, and skips any other case.
func fermatInverse(c *natCase) error {
	if c.m.Len() > 384 {
		return ErrSkip
	}
	// A composite passes 16 rounds with a chance of at most 2^-32.
	m, seed := c.padded(c.modulus()), [32]byte{byte(c.rand.Uint32())}
	isPrime, err := consttime.ProbablyPrime(context.Background(), rand.NewChaCha8(seed), m, 16)
	c.expect(err == nil && isPrime == m.BigVarTime().ProbablyPrime(0), "ProbablyPrime is wrong")
	if !isPrime || c.reduced(c.x, c.xNegative).IsZero() == 1 {
		return ErrSkip
	}
	var square, root, other consttime.Nat
	c.m.Mul(&square, c.x, c.x)
	c.m.Neg(&other, c.x)
	exists := c.m.Sqrt(&root, &square)
	c.expect(exists&(root.Equal(c.x)|root.Equal(&other)) == 1, "Sqrt is wrong")
	m.Sub(m, new(consttime.Nat).SetUint64(2))
	c.m.Exp(c.z, c.x, m)
	return nil
}

func signedPower(c *natCase) error {
	return c.ifExists(c.m.ExpSigned(c.z, c.signed(c.x, c.xNegative), c.y, c.yNegative))
}

// onPowers gives the base its sign, and skips negative exponents.
func onPowers(f func(c *natCase) error) Func {
	return onNats(func(c *natCase) error {
		if c.yNegative.BoolVarTime() {
			return ErrSkip
		}
		c.signed(c.x, c.xNegative)
		return f(c)
	})
}

func plainPower(c *natCase) error {
	c.m.Exp(c.z, c.x, c.y)
	return nil
}

// splitPower uses x^y = (x²)^half * x^(y - 2*half), so that the terms differ in base, exponent and length.
func splitPower(c *natCase) error {
	var square, half, rest consttime.Nat
	c.m.Mul(&square, c.x, c.x)
	half.Rsh(c.y, uint(1+c.rand.IntN(70)))
	rest.Sub(c.y, rest.Lsh(&half, 1))
	return c.m.MultiExp(c.z, []*consttime.Nat{&square, c.x}, []*consttime.Nat{&half, &rest})
}

func fixedBasePower(c *natCase) error {
	// The table is at times too short for the exponent.
	base, err := c.m.NewFixedBase(c.x, max(c.y.Len()+c.rand.IntN(8)-1, 1))
	if err == nil {
		base.Exp(c.z, c.y)
	}
	return err
}

// crtPower works modulo each prime power of m.
func crtPower(c *natCase) error {
	primes, ok := easyFactors(c.modulus().BigVarTime())
	if !ok || len(primes) == 0 {
		return ErrSkip
	}
	var moduli []*consttime.Modulus
	var exponents, powers []*consttime.Nat
	for _, factor := range factors.Group(primes, nil) {
		value, _ := c.magnitude(new(big.Int).Exp(factor.Base, big.NewInt(int64(factor.Exp)), nil))
		m, err := consttime.NewModulus(value)
		if err != nil {
			return err
		}
		m.Exp(value, c.x, c.y)
		moduli, exponents, powers = append(moduli, m), append(exponents, c.y), append(powers, value)
	}
	crt, err := consttime.NewCRT(moduli...)
	if err != nil {
		return err
	}
	if err := crt.Combine(powers[0], powers...); err != nil {
		return err
	}
	err = crt.Exp(c.z, c.x, exponents...)
	c.expect(c.z.Equal(powers[0]) == 1, "CRT.Exp disagrees with CRT.Combine")
	return err
}
