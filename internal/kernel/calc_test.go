package kernel_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
)

// Results feed later steps, because some families leave them only partly reduced. The
// three operands are drawn from three residues, which makes every kind of aliasing common.
func TestChainsOfOperations(t *testing.T) {
	eachModulus(t, oneLane, 120, 4200, func(c *fixture) {
		values := []*big.Int{c.operand(), c.operand(), c.operand()}
		residues := [][]uint64{c.residue(values[0]), c.residue(values[1]), c.residue(values[2])}
		for range 16 {
			i, j, k := c.g.IntN(3), c.g.IntN(3), c.g.IntN(3)
			x, y, op, want := values[j], values[k], kernel.Op(c.g.IntN(3)), new(big.Int)
			switch op {
			case kernel.Sum:
				want.Add(x, y)
			case kernel.Difference:
				want.Sub(x, y)
			case kernel.Product:
				want.Mul(x, y)
			}
			c.Apply(op, residues[i], residues[j], residues[k])
			values[i] = want.Mod(want, c.m)
			c.expect([...]string{"Add", "Sub", "Mul"}[op], residues[i], want, x, y)
		}
	})
}

func TestRunsOfSquarings(t *testing.T) {
	eachModulus(t, oneLane, 20, 700, func(c *fixture) {
		// The longer counts lie about the length at which a run is cut up.
		count := []int{1, 2, 3, 7, 256, 257, 513}[c.g.IntN(7)]
		x, y, z := c.operand(), c.operand(), c.Take(1)
		want, r := testkit.Exp(x, powerOfTwo(count), c.m), c.residue(x)
		c.Sqr(z, r, count)
		c.expect("Sqr", z, want, x)
		c.SqrMul(r, c.residue(y), count)
		c.expect("SqrMul", r, want.Mul(want, y), x, y)
	})
}

func TestConversions(t *testing.T) {
	eachModulus(t, oneLane, 100, 4200, func(c *fixture) {
		x, y, r := c.operand(), c.operand(), c.Take(1)
		c.One(r)
		c.expect("One", r, big.NewInt(1))
		z := c.plain(y)
		c.MulLeave(z, c.residue(x), z)
		c.expectPlain("MulLeave", z, testkit.Mul(x, y, c.m), x, y)

		d, want := c.family.Describe(), new(big.Int).Set(x)
		if d.Montgomery {
			want.Lsh(x, uint(d.DigitBits*c.family.Digits(c.m.BitLen())))
		}
		c.Store(z, c.residue(x))
		c.expectPlain("the residue x*R", z, want, x)
		c.Load(r, c.plain(x))
		c.Store(z, r)
		c.expectPlain("Load and Store", z, x)

		if bare, ok := c.BareCalc(); ok {
			bare.Mul(r, c.residue(x), c.residue(y))
			c.expect("BareCalc", r, testkit.Mul(x, y, c.m), x, y)
		}
	})
}

// withSecretModulus returns c with its modulus prepared in constant time, and then cloned.
func (c *fixture) withSecretModulus() *fixture {
	if c.family == kernel.Truncated {
		return c
	}
	k := kernel.NewSecret(c.family, limbs(c.m), len(c.m.Bytes()), dirtyArena(), nil)
	return newFixture(c.t, c.g, c.family, c.m, k.Clone(), nil)
}

func TestEnterWide(t *testing.T) {
	eachModulus(t, constTime, 100, 2200, func(c *fixture) {
		for _, c := range []*fixture{c, c.withSecretModulus()} {
			n := 1 + c.g.IntN(3*c.n+1)
			for _, x := range []*big.Int{c.g.Number(64 * n), allOnes(64 * n), allOnes(64 * c.n)} {
				z := c.Take(1)
				c.EnterWide(z, limbs(x))
				c.expect("EnterWide", z, x, x)
			}
		}
	})
}

func TestInvert(t *testing.T) {
	eachModulus(t, func(d *kernel.Descriptor) bool { return d.OnlyFields }, 200, 0, func(c *fixture) {
		x := c.operand()
		z := c.residue(x)
		c.Invert(z)
		if x.Sign() == 0 {
			c.expect("Invert", z, x)
		} else {
			c.expect("Invert", z, testkit.Inverse(x, c.m), x)
		}
	})
}

func TestFour(t *testing.T) {
	eachFamily(t, func(d *kernel.Descriptor) bool { return d.HasFour }, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		for range testkit.Rounds(1000) {
			m := modulusFor(f, g, 256)
			if f.Describe().OnlyFields && len(limbs(m)) != 4 {
				continue
			}
			x, y := new(big.Int).Mod(g.Operand(m), m), new(big.Int).Mod(g.Operand(m), m)
			four, z := kernel.NewFour(f, (*[4]uint64)(testkit.U256(m))), (*[4]uint64)(testkit.U256(x))
			four.Mul(z, z, (*[4]uint64)(testkit.U256(y)))
			want := testkit.Mul(testkit.Mul(x, y, m), testkit.Inverse(powerOfTwo(256), m), m)
			testkit.Expect(t, "Mul", testkit.FromLimbs(z[:]), nil, want, x, y, m)
		}
	})
}
