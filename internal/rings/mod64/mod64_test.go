package mod64_test

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modsecret"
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
				if p, err := plan.New(plan.ShapeOfBig(m, f), f); err == nil && m.BitLen() <= maxBits {
					test(t, g, &p, m)
				}
			}
		})
	}
}

// words returns n operands. Half of the slices are reduced, as some vector kernels need.
func words(g *fuzz.Generator, n int, m *big.Int) []uint64 {
	s, reduced := make([]uint64, n), g.IntN(2) == 0
	for i := range s {
		s[i] = testkit.Limbs(g.Operand(m), 1)[0]
		if reduced {
			s[i] %= m.Uint64()
		}
	}
	return s
}

func TestScalars(t *testing.T) {
	eachPlan(t, 200, 64, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		w, in := mod64.New(p, m.Uint64()), words(g, 2, m)
		x, y, e := testkit.Big(in[0]), testkit.Big(in[1]), new(big.Int).Abs(g.Exponent(128))
		expect := func(what string, got uint64, want *big.Int) {
			testkit.Expect(t, what, testkit.Big(got), nil, want, x, y, e, m)
		}
		product, power, inverse := testkit.Mul(x, y, m), testkit.Exp(x, e, m), testkit.Inverse(x, m)
		es := testkit.Limbs(e, nat.Limbs(e.BitLen()))
		expect("Mul", w.Mul(in[0], in[1]), product)
		expect("MulResidue", w.Leave(w.MulResidue(w.Enter(in[0]), w.Enter(in[1]))), product)
		expect("Modulus.Exp", w.Exp(in[0], es), power)
		expect("Exp", mod64.Exp(in[0], es, w.M), power)
		z, found := w.Inverse(in[0])
		expect("Inverse", z, cmp.Or(inverse, new(big.Int).GCD(nil, nil, x, m)))
		if found != (inverse != nil) {
			t.Fatalf("Inverse of %v mod %v: found is %v", x, m, found)
		}
		for op, want := range [...]*big.Int{modsecret.Multiply: product, modsecret.Raise: testkit.Exp(x, y, m), modsecret.Invert: inverse} {
			z, found, err := w.ConstTime(modsecret.Operation(op), in[0], in[1])
			if errors.Is(err, errs.ErrUnsupported) != (p.ConstTime == kernel.None) || found != (err == nil && want != nil) {
				t.Fatalf("ConstTime %d of %v mod %v: found is %v, error %v", op, x, m, found, err)
			} else if found {
				expect("ConstTime", z, want)
			}
		}
	})
}

func TestSlices(t *testing.T) {
	eachPlan(t, 40, 64, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		w, n := mod64.New(p, m.Uint64()), 1+g.IntN(150)
		a, b, dot := words(g, n, m), words(g, n, m), new(big.Int)
		products, scaled := slices.Clone(a), slices.Clone(a)
		w.MulSlices(products, products, b)
		w.ScaleSlice(scaled, scaled, b[0])
		for i := range a {
			x, y := testkit.Big(a[i]), testkit.Big(b[i])
			testkit.Expect(t, "MulSlices", testkit.Big(products[i]), nil, testkit.Mul(x, y, m), x, y, m)
			testkit.Expect(t, "ScaleSlice", testkit.Big(scaled[i]), nil, testkit.Mul(x, testkit.Big(b[0]), m), x, m)
			dot.Add(dot, testkit.Big(products[i]))
		}
		testkit.Expect(t, "Dot", testkit.Big(w.Dot(a, b)), nil, dot.Mod(dot, m), m)
	})
}

func TestExpEach(t *testing.T) {
	g, top := fuzz.NewGenerator(1), testkit.Big(math.MaxUint64)
	for n := range 28 { // whole groups of lanes, pairs and a last one
		z, xs, es, ms := make([]uint64, n), words(g, n, top), words(g, n, top), make([]uint64, n)
		for i := range ms {
			ms[i] = g.Modulus(g.Width(64)).Uint64()
		}
		mod64.ExpEach(z, xs, es, ms)
		for i := range z {
			x, e, m := testkit.Big(xs[i]), testkit.Big(es[i]), testkit.Big(ms[i])
			testkit.Expect(t, "ExpEach", testkit.Big(z[i]), nil, testkit.Exp(x, e, m), x, e, m)
		}
	}
}
