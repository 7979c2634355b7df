package mod256_test

import (
	"cmp"
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/rings/mod256"
)

// eachPlan runs test on moduli of up to maxBits, with the fastest plan and every forced one.
func eachPlan(t *testing.T, rounds, maxBits int, test func(*testing.T, *fuzz.Generator, *plan.Plan, *big.Int)) {
	for _, f := range slices.AppendSeq([]kernel.Family{kernel.None}, kernel.Families()) {
		g, moduli := fuzz.NewGenerator(uint64(f)), append(testkit.Fields(), big.NewInt(1))
		for range testkit.Rounds(rounds) {
			moduli = append(moduli, g.Modulus(g.Width(maxBits)))
		}
		t.Run(f.String(), func(t *testing.T) {
			for _, m := range moduli {
				if p, err := plan.New(plan.ShapeOf256(testkit.U256(m), f), f); err == nil && m.BitLen() <= maxBits {
					test(t, g, &p, m)
				}
			}
		})
	}
}

func TestScalars(t *testing.T) {
	eachPlan(t, 120, 256, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		f, x, y := mod256.New(p, testkit.U256(m)), testkit.U256(g.Operand(m)), testkit.U256(g.Operand(m))
		bx, by, e := x.ToBig(), y.ToBig(), new(big.Int).Abs(g.Exponent(128))
		inPlace := func(what string, want *big.Int, op func(z *uint256.Int)) {
			z := x.Clone()
			op(z)
			testkit.Expect(t, what, z.ToBig(), nil, want, bx, by, e, m)
		}
		inPlace("Mul", testkit.Mul(bx, by, m), func(z *uint256.Int) { f.Mul(z, z, y) })
		inPlace("MulResidue", testkit.Mul(bx, bx, m), func(z *uint256.Int) {
			f.Enter(z, z)
			f.MulResidue(z, z, z)
			f.Leave(z, z)
		})
		inPlace("Exp", testkit.Exp(bx, e, m), func(z *uint256.Int) { f.Exp(z, z, testkit.Limbs(e, 2)) })
		inverse := testkit.Inverse(bx, m)
		inPlace("Inverse", cmp.Or(inverse, new(big.Int).GCD(nil, nil, bx, m)), func(z *uint256.Int) {
			if found := f.Inverse(z, z); found != (inverse != nil) {
				t.Fatalf("Inverse of %#x mod %#x: found is %v", bx, m, found)
			}
		})
	})
}

func TestSlices(t *testing.T) {
	eachPlan(t, 40, 256, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		f, n := mod256.New(p, testkit.U256(m)), 1+g.IntN(20)
		a, b, dot := make([]uint256.Int, n), make([]uint256.Int, n), new(big.Int)
		for i := range a {
			a[i], b[i] = *testkit.U256(g.Operand(m)), *testkit.U256(g.Operand(m))
		}
		products, scaled := slices.Clone(a), slices.Clone(a)
		f.MulSlices(products, products, b)
		f.ScaleSlice(scaled, scaled, b[0])
		for i := range a {
			x, y := a[i].ToBig(), b[i].ToBig()
			testkit.Expect(t, "MulSlices", products[i].ToBig(), nil, testkit.Mul(x, y, m), x, y, m)
			testkit.Expect(t, "ScaleSlice", scaled[i].ToBig(), nil, testkit.Mul(x, b[0].ToBig(), m), x, m)
			dot.Add(dot, products[i].ToBig())
		}
		f.Dot(&a[0], a, b)
		testkit.Expect(t, "Dot", a[0].ToBig(), nil, dot.Mod(dot, m), m)
	})
}
