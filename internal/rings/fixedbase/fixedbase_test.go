package fixedbase_test

import (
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
	"github.com/modarith/modarith/internal/rings/fixedbase"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/ring"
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

func TestPowersFromTables(t *testing.T) {
	eachPlan(t, 40, 700, func(t *testing.T, g *fuzz.Generator, p *plan.Plan, m *big.Int) {
		const expBits = 96
		a := arena.Get()
		defer a.Put()
		b, x := modbig.New(p, nat.FromBig(m, a), nil), new(big.Int).Mod(g.Operand(m), m)
		build := func(budget int) (*fixedbase.Base, error) {
			return fixedbase.New(b, testkit.Limbs(x, len(b.Limbs)), expBits, budget, a, nil)
		}
		least := 4 * 8 * b.Ring.Part(ring.Odd).Size()
		if _, err := build(least - 1); least > 0 && !errors.Is(err, errs.ErrArgument) {
			t.Fatalf("a budget of %d bytes for %#x: error %v", least-1, m, err)
		}
		budget := least * (1 + g.IntN(2)*g.IntN(30))
		base := testkit.Must(build(budget))
		if base.Bytes() > budget {
			t.Fatalf("the tables for %#x take %d bytes of %d", m, base.Bytes(), budget)
		}
		for _, bits := range []int{g.IntN(expBits), expBits, expBits + 1} {
			e, z, out := g.Number(bits), a.TakeDirty(len(b.Limbs)), m.Bytes()
			want := testkit.Exp(x, e, m)
			base.Exp(z, nat.FromBig(e, a), a)
			testkit.Expect(t, "Exp", testkit.FromLimbs(z), nil, want, x, e, m)
			err := base.ExpConstTime(out, e.Bytes())
			if p.ConstTime == kernel.None {
				want = nil
			}
			testkit.Expect(t, "ExpConstTime", new(big.Int).SetBytes(out), err, want, x, e, m)
		}
	})
}
