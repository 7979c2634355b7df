package generic_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/generic"
)

func TestAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for n := 1; n <= 40; n++ {
		r := new(big.Int).Lsh(big.NewInt(1), uint(64*n))
		for round := range testkit.Rounds(20 + 1000/n) {
			m := g.Number(64*n - g.IntN(2)*g.IntN(64))
			m.SetBit(m, 0, 1)
			x, y := new(big.Int).Mod(g.Operand(m), m), new(big.Int).Mod(g.Operand(r), r)
			if round == 0 { // the largest operands allowed
				m.Sub(r, big.NewInt(1))
				x.Sub(m, big.NewInt(1))
				y.Set(m)
			}
			checkProducts(t, x, y, m, testkit.Inverse(r, m), n)
		}
	}
}

// checkProducts checks x*y and x*x, for x < m, into a new slice and over each operand.
func checkProducts(t *testing.T, x, y, m, rInverse *big.Int, n int) {
	t.Helper()
	consts, work := make([]uint64, generic.ConstsSize(n)), slices.Repeat([]uint64{0xdead}, generic.WorkSize(n))
	generic.SetConsts(consts, testkit.Limbs(m, n))
	product, square := testkit.Mul(testkit.Mul(x, y, m), rInverse, m), testkit.Mul(testkit.Mul(x, x, m), rInverse, m)
	for output := range 3 {
		a, b := testkit.Limbs(x, n), testkit.Limbs(y, n)
		z := [][]uint64{make([]uint64, n), a, b}[output]
		generic.Mul(z, a, b, consts, work, nil)
		testkit.Expect(t, "Mul", testkit.FromLimbs(z), nil, product, x, y, m)
		copy(a, testkit.Limbs(x, n))
		generic.Sqr(z, a, consts, work, nil)
		testkit.Expect(t, "Sqr", testkit.FromLimbs(z), nil, square, x, m)
	}
}
