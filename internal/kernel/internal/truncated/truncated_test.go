package truncated_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/truncated"
)

func TestAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for n := 1; n <= 20; n++ {
		m := new(big.Int).Lsh(big.NewInt(1), uint(64*n))
		for range testkit.Rounds(200) {
			limbs, count := n+g.IntN(2), 1+g.IntN(4) // an operand may be longer than z
			x, y := g.Number(64*limbs-g.IntN(2)), g.Number(64*limbs-g.IntN(2))
			work := slices.Repeat([]uint64{0xdead}, n)
			for output := range 3 {
				a, b := testkit.Limbs(x, limbs), testkit.Limbs(y, limbs)
				z := [][]uint64{make([]uint64, n), a[:n], b[:n]}[output]
				truncated.Mul(z, a, b, work, nil)
				testkit.Expect(t, "Mul", testkit.FromLimbs(z), nil, testkit.Mul(x, y, m), x, y, m)
				copy(a, testkit.Limbs(x, limbs))
				truncated.Sqr(z, a, work, count, nil)
				e := big.NewInt(1 << count)
				testkit.Expect(t, "Sqr", testkit.FromLimbs(z), nil, testkit.Exp(x, e, m), x, e, m)
			}
		}
	}
}
