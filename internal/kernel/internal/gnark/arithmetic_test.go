package gnark_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/gnark"
)

func TestAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for _, limbs := range gnark.Moduli() {
		f, m, n := gnark.Find(limbs), testkit.FromLimbs(limbs), len(limbs)
		r := new(big.Int).Lsh(big.NewInt(1), uint(64*n))
		rInverse := testkit.Inverse(r, m)
		for round := range testkit.Rounds(200) {
			x, y := new(big.Int).Mod(g.Operand(m), m), new(big.Int).Mod(g.Operand(m), m)
			if round == 0 {
				x.SetInt64(0)
			}
			place := func(x *big.Int) []uint64 { return testkit.Guarded(t, testkit.Limbs(x, n), round%2 == 0) }
			a, b := place(x), place(y)
			z := [][]uint64{place(m), a, b}[round%3]

			f.Mul(z, a, b)
			testkit.Expect(t, "Mul", testkit.FromLimbs(z), nil, testkit.Mul(testkit.Mul(x, y, m), rInverse, m), x, y, m)
			copy(a, testkit.Limbs(x, n))
			f.Sqr(z, a)
			testkit.Expect(t, "Sqr", testkit.FromLimbs(z), nil, testkit.Mul(testkit.Mul(x, x, m), rInverse, m), x, m)

			want := new(big.Int)
			if x.Sign() != 0 {
				want = testkit.Mul(testkit.Mul(r, r, m), testkit.Inverse(x, m), m)
			}
			copy(z, testkit.Limbs(x, n))
			f.Invert(z)
			testkit.Expect(t, "Invert", testkit.FromLimbs(z), nil, want, x, m)
		}
	}
}
