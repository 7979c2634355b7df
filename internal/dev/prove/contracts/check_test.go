package contracts

import (
	"os"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
	"github.com/modarith/modarith/internal/dev/prove/z3"
)

func loadMul4(t *testing.T) *machine.Program {
	t.Helper()
	const file = "../../../kernel/internal/scalar/fixed_amd64.s"
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	routines, err := asm.Parse(file, string(text), func(name string) bool { return name == "mul4" })
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range routines {
		if p, err := machine.Load(r); err == nil && r.Name == "mul4" {
			return p
		}
	}
	t.Fatal("cannot load mul4")
	return nil
}

func TestWrongContractsAreRefused(t *testing.T) {
	type numbers struct {
		x, y, z *whole.Number
		m       modulus
	}
	room := func(n numbers) whole.Fact { return whole.Less(n.x, n.m) }
	right := func(c *check, n numbers) { reduced(c, n.z, n.x.Times(n.y), n.m) }
	tests := map[string]struct {
		requires func(numbers) whole.Fact
		ensures  func(*check, numbers)
		want     string
	}{
		"the right one":       {room, right, ""},
		"off by one":          {room, func(c *check, n numbers) { reduced(c, n.z, n.x.Times(n.y).Plus(whole.Const(1)), n.m) }, "the equation is not proved"},
		"a square":            {room, func(c *check, n numbers) { reduced(c, n.z, n.x.Times(n.x), n.m) }, "the equation is not proved"},
		"no last subtraction": {room, func(c *check, n numbers) { almostReduced(c, n.z, n.x.Times(n.y), n.m) }, "the equation is not proved"},
		"a tighter bound": {room, func(c *check, n numbers) {
			right(c, n)
			c.EnsureBelow(n.z, n.m.Minus(whole.Const(1)))
		}, "the bound is not proved"},
		"a weaker precondition": {func(n numbers) whole.Fact { return whole.AtMost(n.x, n.m.Plus(whole.Const(1))) }, right, "the bound is not proved"},
		"an empty precondition": {func(n numbers) whole.Fact { return whole.All(room(n), whole.Less(n.m, n.x)) }, right, "no input is known that meets"},
	}
	solver, err := z3.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	g, p := term.New(solver), loadMul4(t)
	for name, test := range tests {
		_, err := proveAll(g, p, func(c *check) {
			m := c.scalarModulus(4)
			x, y, z := c.numberLike(m.format, m), c.number(m.format), c.writes("z", 4)
			c.Require(test.requires(numbers{x.Number, y.Number, nil, m}))
			c.call(z.At(0), c.reads("x", x.stored...).At(0), c.reads("y", y.stored...).At(0), c.reads("consts", m.consts()...).At(0))
			test.ensures(c, numbers{x.Number, y.Number, c.result(m.format, z.Words), m})
		})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", name, err, test.want)
		}
	}
}
