package bigpath_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/rings/bigpath"
)

func TestEveryAliasing(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(600) {
		m := g.Modulus(g.Width(300))
		x, y := g.Operand(m), g.Exponent(100)
		power := testkit.Exp(x, new(big.Int).Abs(y), m)
		for _, op := range []struct {
			name string
			run  func(z, x, y, m *big.Int)
			want *big.Int
		}{
			{"Mul", func(z, x, y, m *big.Int) { bigpath.Mul(z, x, y, m, nil) }, testkit.Mul(x, y, m)},
			{"Exp", bigpath.Exp, power},
			{"ExpPooled", func(z, x, y, m *big.Int) { bigpath.ExpPooled(z, x, y, m, nil) }, power},
		} {
			for out := range 4 {
				before := []*big.Int{x, y, m, big.NewInt(-1)}
				var v [4]big.Int
				for i := range v {
					v[i].Set(before[i])
				}
				op.run(&v[out], &v[0], &v[1], &v[2])
				before[out] = op.want // and the others are unchanged
				for i := range v {
					testkit.Expect(t, op.name, &v[i], nil, before[i], x, y, m)
				}
			}
		}
	}
}
