package mathbig_test

import (
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/mathbig"
)

// Both sides use math/big, so this tests the way from limbs and back: results that
// are shorter than z, outputs that are operands, and temporaries that are used again.
func TestAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(2000) {
		n := 1 + g.IntN(12)
		m, x, y := g.Number(64*n-g.IntN(64)), g.Number(g.IntN(64*n+1)), g.Number(g.IntN(64*n+1))
		for output := range 3 {
			a, b := testkit.Limbs(x, n), testkit.Limbs(y, n)
			z := [][]uint64{slices.Repeat([]uint64{0xdead}, n), a, b}[output]
			mathbig.Mul(z, a, b, testkit.Limbs(m, n), nil)
			testkit.Expect(t, "Mul", testkit.FromLimbs(z), nil, testkit.Mul(x, y, m), x, y, m)
		}
	}
}
