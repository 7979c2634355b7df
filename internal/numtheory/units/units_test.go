package units_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
)

// orderByCounting returns the order of x modulo m > 1, or 0 if x is no unit.
func orderByCounting(x, m int64) int64 {
	for order, power := int64(1), x%m; order < m; order, power = order+1, power*x%m {
		if power == 1 {
			return order
		}
	}
	return 0
}

func valueOf(l factors.List) *big.Int { return l.Product(factors.Power.Value, nil) }

func TestModAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range 500 {
		m, e := g.Number(1+g.IntN(300)), g.Number(1+g.IntN(80))
		x, y := g.Operand(m), g.Operand(m)
		mod, reduced := units.Mod{M: m}, new(big.Int).Mod(x, m)
		product, power := new(big.Int).Mul(x, y), new(big.Int).Exp(reduced, e, m)
		testkit.Expect(t, "Reduce", mod.Reduce(x), nil, reduced, x, m)
		testkit.Expect(t, "Mul", mod.Mul(x, y), nil, product.Mod(product, m), x, y, m)
		testkit.Expect(t, "Exp", mod.Exp(x, e), nil, power, x, e, m)
		if inverse := new(big.Int).ModInverse(reduced, m); inverse != nil {
			testkit.Expect(t, "Inverse", mod.Inverse(x), nil, inverse, x, m)
			testkit.Expect(t, "Exp of -e", mod.Exp(x, new(big.Int).Neg(e)), nil, power.Exp(inverse, e, m), x, e, m)
		}
	}
}

func TestOrderAgainstCounting(t *testing.T) {
	for m := int64(2); m <= 260; m++ {
		modulus := big.NewInt(m)
		powers := testkit.Must(factoring.Of(t.Context(), modulus))
		lambda := testkit.Must(factoring.OfLambda(t.Context(), powers))
		for i := range m {
			x, want := big.NewInt(i), big.NewInt(orderByCounting(i, m))
			if want.Sign() == 0 {
				continue
			}
			order, err := units.Order(t.Context(), x, powers)
			testkit.Expect(t, "Order", valueOf(order), err, want, x, modulus)
			testkit.Expect(t, "Mod.Order", valueOf(units.Mod{M: modulus}.Order(x, lambda)), nil, want, x, modulus)
		}
	}
}

func TestOrderModPrimeLeavesWhatItMayNotSeek(t *testing.T) {
	// p-1 is a small number times two primes that trial division cannot find.
	hard := new(big.Int).Mul(big.NewInt(1<<61-1), big.NewInt(1<<31-1))
	p := big.NewInt(1)
	for !p.ProbablyPrime(0) {
		p.Add(p, hard).Add(p, hard)
	}
	x := big.NewInt(3)
	smallPart, order := new(big.Int).Exp(x, hard, p), big.NewInt(1)
	for new(big.Int).Exp(smallPart, order, p).BitLen() > 1 {
		order.Add(order, big.NewInt(1))
	}

	got := units.OrderModPrime(t.Context(), x, p, factoring.NoSearch)
	testkit.Expect(t, "Known", valueOf(got.Known), nil, order, p)
	testkit.Expect(t, "Unfactored", got.Unfactored, nil, hard, p)

	got = units.OrderModPrime(t.Context(), smallPart, p, factoring.NoSearch)
	testkit.Expect(t, "Known, of a small order", valueOf(got.Known), nil, order, p)
	testkit.Expect(t, "Unfactored, of a small order", got.Unfactored, nil, big.NewInt(1), p)
}

// 14 generates the units modulo 29, but not modulo 29².
func TestGeneratesAgainstCounting(t *testing.T) {
	for _, m := range []int64{3, 9, 27, 5, 125, 7, 343, 17, 29, 29 * 29, 37, 211} {
		p := testkit.Must(factoring.Of(t.Context(), big.NewInt(m)))[0]
		less := testkit.Must(factoring.Of(t.Context(), units.MinusOne(p.Base)))
		for g := range m {
			want := orderByCounting(g, m) == m-m/p.Base.Int64()
			if got := units.Generates(big.NewInt(g), p, less, nil); got != want {
				t.Fatalf("Generates(%d) modulo %d = %v, want %v", g, m, got, want)
			}
		}
	}
}
