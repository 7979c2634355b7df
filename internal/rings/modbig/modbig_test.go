package modbig_test

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/modbig"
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

func TestEveryPlan(t *testing.T) {
	eachPlan(t, 80, 1700, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		// Half of the exponents are short enough for the methods that divide.
		x, y, e := g.Operand(m), g.Operand(m), g.Exponent([]int{6, 130}[g.IntN(2)])
		a := arena.Get()
		defer a.Put()
		b, power := modbig.New(p, nat.FromBig(m, a), nil), testkit.Exp(x, new(big.Int).Abs(e), m)
		onLimbs := func(what string, want *big.Int, op func(z []uint64)) {
			z := testkit.Limbs(new(big.Int).Mod(x, m), len(b.Limbs))
			op(z)
			testkit.Expect(t, what, testkit.FromLimbs(z), nil, want, x, y, e, m)
		}
		onLimbs("Mul", testkit.Mul(x, y, m), func(z []uint64) { b.Mul(z, z, testkit.Limbs(new(big.Int).Mod(y, m), len(z)), a) })
		onLimbs("Modulus.Exp", power, func(z []uint64) { b.Exp(z, z, nat.FromBig(e, a), a) })
		onLimbs("Exp", power, func(z []uint64) { modbig.Exp(p, z, z, nat.FromBig(e, a), b.Limbs, a) })
		inverse := testkit.Inverse(x, m)
		onLimbs("Inverse", cmp.Or(inverse, new(big.Int).GCD(nil, nil, x, m)), func(z []uint64) {
			if found := b.Inverse(z, z, a, nil); found != (inverse != nil) {
				t.Fatalf("Inverse of %#x mod %#x: found is %v", x, m, found)
			}
		})
		for what, op := range map[string]func(z *big.Int){
			"Modulus.ExpBig":        func(z *big.Int) { b.ExpBig(z, z, e) },
			"ExpBig":                func(z *big.Int) { modbig.ExpBig(z, z, e, m, nil) },
			"ExpBig, with a signal": func(z *big.Int) { modbig.ExpBig(z, z, e, m, t.Context().Done()) },
		} {
			z := new(big.Int).Set(x)
			op(z)
			testkit.Expect(t, what, z, nil, power, x, e, m)
		}
	})
}

func TestUnprepared(t *testing.T) {
	if b := modbig.OrUnprepared(nil); !errors.Is(b.Err, errs.ErrUnprepared) || !errors.Is(b.Secret.Ready(), errs.ErrUnprepared) {
		t.Errorf("the errors are %v and %v", b.Err, b.Secret.Ready())
	}
}
