package oddmod_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
)

func TestComparisonsAndLucas(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(200) {
		n := g.Number(1 + g.Width(1200))
		f := oddmod.New(n.SetBit(n, 0, 1), nil)
		p := g.Operand(n)
		x, negated := f.Residue(p), f.Residue(new(big.Int).Neg(p))
		isZero := new(big.Int).Mod(p, n).Sign() == 0
		if f.IsZero(x) != isZero || f.Equal(x, negated) != isZero || !f.Opposite(x, negated) || !f.Equal(x, f.Clone(x)) {
			t.Fatalf("comparisons of %#x mod %#x", p, n)
		}
		k, want, next := g.IntN(20), big.NewInt(2), p
		for range k {
			want, next = next, new(big.Int).Sub(testkit.Mul(p, next, n), want)
		}
		v, _ := f.Lucas(x, big.NewInt(int64(k)))
		testkit.Expect(t, "Lucas", f.Int(new(big.Int), v), nil, new(big.Int).Mod(want, n), p, n)
		f.Close()
	}
}
