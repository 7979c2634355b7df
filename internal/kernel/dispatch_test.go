package kernel_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/kernel"
)

// A new row with no cases must stop the tests at once. It must not pass them on another's code.
func TestRowWithoutCasesBorrowsNothing(t *testing.T) {
	needsCases := func(d *kernel.Descriptor) bool { return d.Montgomery }
	eachFamily(t, needsCases, func(t *testing.T, like kernel.Family, g *fuzz.Generator) {
		d, m := like.Describe(), limbs(modulusFor(like, g, 256))
		working := kernel.NewUniform(like, m, dirtyArena(), nil)
		kernel.WithRow(like, func(added kernel.Family) {
			c := working.As(added)
			x, z, table := c.Take(1), c.Take(1), c.Take(2)
			operations := map[string]func(){
				"Mul":    func() { c.Mul(z, x, x) },
				"Sqr":    func() { c.Sqr(z, x, 1) },
				"SqrMul": func() { c.SqrMul(z, x, 1) },
				"Invert": func() { c.Invert(z) },
				"gather": func() { c.Gather(z, table) },
				"Four": func() {
					four := kernel.NewFour(added, &[4]uint64{1, 1, 1, 1})
					four.Mul(new([4]uint64), new([4]uint64), new([4]uint64))
				},
			}
			if d.Lanes == 1 {
				operations["setConsts"] = func() { kernel.New(added, m, dirtyArena(), nil) }
			}
			if d.DigitBits != 64 {
				operations["Add"] = func() { c.Add(z, x, x) }
				operations["Sub"] = func() { c.Sub(z, x, x) }
				operations["SumAndDifference"] = func() { c.SumAndDifference(z, table[:len(z)], x, x) }
				operations["Store"] = func() { c.Store(z, x) }
				operations["scan"] = func() { c.Scan(z, table) }
			}
			for name, operation := range operations {
				if message := panicOf(operation); !strings.Contains(message, "has no case") {
					t.Errorf("%s ran without a case: its panic is %s", name, message)
				}
			}
		})
	})
}

func panicOf(f func()) (message string) {
	defer func() { message = fmt.Sprint(recover()) }()
	f()
	return ""
}
