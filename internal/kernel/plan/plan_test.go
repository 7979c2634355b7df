package plan_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/features"
)

func TestShapes(t *testing.T) {
	g := fuzz.NewGenerator(1)
	moduli := plan.Fields()
	for range testkit.Rounds(2000) {
		moduli = append(moduli, g.Modulus(g.Width(500)))
	}
	fields := plan.Fields()
	for _, m := range moduli {
		want := kernel.Shape{Bits: m.BitLen(), OddBits: new(big.Int).Rsh(m, m.TrailingZeroBits()).BitLen()}
		want.Field = slices.ContainsFunc(fields, func(p *big.Int) bool { return p.Cmp(m) == 0 })
		if got := plan.ShapeOfBig(m, kernel.Gnark); got != want {
			t.Fatalf("ShapeOfBig(%#x) = %+v, want %+v", m, got, want)
		}
		if plan.ForBig(m) != plan.Choose(want) {
			t.Fatalf("skipping the search among the fields changes the plan for %#x", m)
		}
		want.OnStack = true
		if want.Bits <= 256 && plan.ShapeOf256(testkit.U256(m), kernel.Gnark) != want {
			t.Fatalf("ShapeOf256(%#x) is not %+v", m, want)
		}
	}
}

func checkPlan(t *testing.T, s kernel.Shape, force kernel.Family) {
	p, err := plan.New(s, force)
	forced := force != kernel.None
	if refused := forced && force.Refusal(s) != ""; refused || err != nil {
		if !refused || !errors.Is(err, errs.ErrUnsupported) {
			t.Fatalf("%v on %+v: error %v, refusal %q", force, s, err, force.Refusal(s))
		}
		return
	}
	for rule, holds := range map[string]bool{
		"knows whether it was forced":        p.Forced == forced,
		"has a kernel that serves":           p.Kernel.Refusal(s) == "",
		"runs only what was forced":          !forced || p.Kernel == force && p.Lanes == kernel.None && p.Family(p.Mul) == force && p.Family(p.Long) == force,
		"keeps secrets in constant time":     p.ConstTime == kernel.None || p.ConstTime.Describe().ConstTime && p.ConstTime.Refusal(s) == "",
		"refuses secrets only if it must":    (p.ConstTime == kernel.None) == (forced && !force.Describe().ConstTime),
		"has Four only for an odd modulus":   p.Four == kernel.None || p.Four.Describe().HasFour && s.Bits == s.OddBits,
		"gives uint256 at most 256 bits":     s.Bits <= 256 || !slices.Contains([]plan.Method{p.Mul, p.Short, p.Long}, plan.ByUint256),
		"divides for exponents of one word":  p.Exp(1, 65, false) != plan.ByDivision,
		"uses only the units of this CPU":    features.Present().Has(p.Units),
		"sends a long exponent the long way": p.Exp(1, 33, true) == p.Long,
		"sends a square the short way":       p.Exp(1, 2, false) == p.Short,
	} {
		if !holds {
			t.Fatalf("%v on %+v: %+v breaks the rule that a plan %s", force, s, p, rule)
		}
	}
}

func TestPlans(t *testing.T) {
	for _, bits := range append(testkit.Boundaries(600), 1089, 16385, 1<<20) {
		for _, oddBits := range []int{1, (bits + 1) / 2, bits} {
			s := kernel.Shape{Bits: bits, OddBits: oddBits}
			checkPlan(t, s, kernel.None)
			for f := range kernel.Families() {
				checkPlan(t, s, f)
			}
		}
	}
	for _, m := range plan.Fields() {
		checkPlan(t, plan.ShapeOfBig(m, kernel.Gnark), kernel.Gnark)
	}
}
