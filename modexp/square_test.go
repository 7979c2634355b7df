package modexp_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/modexp"
)

// paillierModulus returns an n of 1,024 bits, one of its factors, and n².
func paillierModulus(g *fuzz.Generator) (n, p, square *big.Int) {
	p, q := g.Number(512), g.Number(513)
	n = new(big.Int).Mul(p.SetBit(p, 0, 1), q.SetBit(q, 0, 1))
	return n, p, new(big.Int).Mul(n, n)
}

// The generator seldom has a wide square and a long exponent in one case.
func TestEveryTargetOnPaillierShapes(t *testing.T) {
	g, one := fuzz.NewGenerator(1), big.NewInt(1)
	n, p, square := paillierModulus(g)
	for _, m := range []*big.Int{square, new(big.Int).Lsh(square, 67), new(big.Int).Mul(square, n), new(big.Int).Add(square, big.NewInt(8))} {
		linear := new(big.Int).Add(n, one)
		for _, x := range []*big.Int{g.Number(2047), n, p, linear, new(big.Int).Sub(one, n), new(big.Int).Sub(n, one), new(big.Int).Add(linear, m)} {
			for _, e := range []*big.Int{g.Number(130), new(big.Int).Neg(g.Number(130))} {
				want := testkit.Exp(x, e, m)
				for _, target := range fuzz.Targets(fuzz.Exp) {
					got, err := target.Func(new(big.Int).Set(x), new(big.Int).Set(e), new(big.Int).Set(m))
					if !errors.Is(err, fuzz.ErrSkip) {
						testkit.Expect(t, target.Name, got, err, want, x, e, m)
					}
				}
			}
		}
	}
}

func TestPlanTellsOfASquare(t *testing.T) {
	n, _, square := paillierModulus(fuzz.NewGenerator(2))
	// Without assembly, math/big may be the faster at this width, and it knows nothing of squares.
	onKernel := testkit.Must(fastpath.Select(square, fastpath.Auto)).Exp(2048, 2048) != fastpath.Big
	for _, c := range []struct {
		name string
		m    *big.Int
		path fastpath.Path
		want bool
	}{
		{"a square", square, fastpath.Auto, onKernel},
		{"an even square", new(big.Int).Lsh(square, 6), fastpath.Auto, onKernel},
		{"a cube", new(big.Int).Mul(square, n), fastpath.Auto, false},
		{"a forced path", square, fastpath.Generic, false},
	} {
		prepared, selected := testkit.Must(modexp.New(c.m, modexp.WithPath(c.path))).Plan(), testkit.Must(fastpath.Select(c.m, c.path))
		if prepared.Square() != c.want || selected.Square() != c.want {
			t.Errorf("%s: the prepared plan says %v and Select %v, want %v", c.name, prepared.Square(), selected.Square(), c.want)
		}
	}
}

func TestLinearBasesAreFound(t *testing.T) {
	g, one := fuzz.NewGenerator(3), big.NewInt(1)
	n, p, square := paillierModulus(g)
	for _, expBits := range []int{64, 256, 2048} {
		for want, d := range map[bool]*big.Int{true: n, false: p} {
			for _, k := range []*big.Int{one, g.Number(900)} {
				x := new(big.Int).Mul(d, k)
				if got := bigexp.IsLinear(x.Add(x, one), g.Number(expBits), square); got != want {
					t.Errorf("%#x with an exponent of %d bits: got %v, want %v", x, expBits, got, want)
				}
			}
		}
	}
}
