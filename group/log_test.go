package group_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

func twoTo(k int) *big.Int { return new(big.Int).Lsh(number(1), uint(k)) }

func TestLogsOfEverySmallModulus(t *testing.T) {
	for _, m := range smallModuli(72, 81, 97, 125, 128, 147, 189) {
		for g := range m {
			want := make([]*big.Int, m)
			for x, power := 0, 1%m; want[power] == nil; x, power = x+1, power*g%m {
				want[power] = number(x)
			}
			for a, x := range want {
				operands := []*big.Int{number(g - m), number(a + m), number(m)}
				got, err := group.Log(t.Context(), operands[0], operands[1], operands[2])
				testkit.Expect(t, "Log", got, err, x, operands...)
				if x == nil && !errors.Is(err, group.ErrNoLog) {
					t.Fatalf("%v: error %v", operands, err)
				}
				bound := number(1 + (g+a)%9)
				if x != nil && x.Cmp(bound) >= 0 {
					x = nil
				}
				got, err = group.LogBelow(t.Context(), operands[0], operands[1], operands[2], bound)
				testkit.Expect(t, "LogBelow", got, err, x, append(operands, bound)...)
			}
		}
	}
}

// subgroup returns a prime of about that many bits, and an element of the order q, a prime.
// p-1 also has the factor beside.
func subgroup(g *fuzz.Generator, bits int, q, beside *big.Int) (p, generator *big.Int) {
	p = primeOf(g, bits, product(q, beside, number(2)))
	return p, testkit.Exp(number(3), new(big.Int).Quo(p, q), p)
}

func TestRhoOnEveryKindOfHerd(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for _, bits := range []int{40, 52, 53, 63, 66, 130, 260, 620} {
		if testing.Short() && bits > 66 {
			break
		}
		for range testkit.Rounds(4) {
			q := primeOf(g, 34, number(2))
			p, base := subgroup(g, bits, q, number(1))
			x := testkit.Exp(number(3), g.Number(100), q)
			got, err := group.Log(t.Context(), base, testkit.Exp(base, x, p), p)
			testkit.Expect(t, "Log", got, err, x, base, p)
		}
	}
}

func TestLogsModuloSmoothComposites(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(60) {
		primes := slices.Repeat([]*big.Int{number(2)}, g.IntN(3)*g.IntN(80))
		for range 1 + g.IntN(3) {
			p := primeOf(g, 0, product(twoTo(1+g.IntN(70)), number(9), g.Number(20), g.Number(20)))
			primes = append(primes, slices.Repeat([]*big.Int{p}, 1+g.IntN(3))...)
		}
		m := product(primes...)
		base, x := g.Number(100), g.Number(g.Width(m.BitLen()))
		base.SetBit(base, 0, 1)
		order, err := prime.Order(t.Context(), base, m)
		if err != nil {
			continue
		}
		target := testkit.Exp(base, x, m)
		got, err := group.Log(t.Context(), base, target, m, primes...)
		testkit.Expect(t, "Log", got, err, x.Mod(x, order), base, m)
		got, err = group.LogBelow(t.Context(), base, target, m, new(big.Int).Add(x, number(1)), primes...)
		testkit.Expect(t, "LogBelow", got, err, x, base, m)
		if x.Sign() > 0 {
			got, err = group.LogBelow(t.Context(), base, target, m, x, primes...)
			testkit.Expect(t, "LogBelow", got, err, nil, base, m)
		}
	}
}

func TestShortExponents(t *testing.T) {
	g, bound := fuzz.NewGenerator(3), twoTo(34)
	hard := product(primeOf(g, 90, number(2)), primeOf(g, 91, number(2))) // past what the bound is worth
	unfactored, _ := subgroup(g, 200, number(2), hard)
	known, _ := subgroup(g, 100, primeOf(g, 90, number(2)), number(1))
	for name, m := range map[string]*big.Int{"a known order": known, "an unknown order": unfactored, "unknown primes": product(hard, number(48))} {
		for _, x := range []*big.Int{number(0), number(1e6), twoTo(33), new(big.Int).Sub(bound, number(1)), bound, twoTo(70)} {
			if testing.Short() && (x.Cmp(twoTo(33)) != 0 || m == unfactored) {
				continue
			}
			base := number(10) // it shares a factor with the last modulus
			got, err := group.LogBelow(t.Context(), base, testkit.Exp(base, x, m), m, bound)
			if x.Cmp(bound) >= 0 {
				x = nil
			}
			testkit.Expect(t, name, got, err, x, m)
		}
	}
	got, err := group.Log(t.Context(), number(10), testkit.Exp(number(10), twoTo(35), known), known)
	testkit.Expect(t, "with no bound", got, err, twoTo(35))
}

// The modulus hides that the base has an order below the bound, so many exponents there fit.
func TestLeastLogOfAHiddenOrder(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(5) {
		q := primeOf(g, 35, number(2))
		p1, g1 := subgroup(g, 100, q, number(1))
		p2 := primeOf(g, 101, number(2))
		m := product(p1, p2)
		base := testkit.Mul(new(big.Int).Sub(g1, number(1)), product(p2, testkit.Inverse(p2, p1)), m)
		base.Add(base, number(1)) // g1 modulo p1, and 1 modulo p2
		x := new(big.Int).Sub(q, g.Number(30))
		got, err := group.LogBelow(t.Context(), base, testkit.Exp(base, x, m), m, twoTo(44))
		testkit.Expect(t, "LogBelow", got, err, x, base, m)
	}
}

// hiddenOrder returns a modulus that is hard to factor, and a base of the prime order q that is 1
// modulo neither of its primes.
func hiddenOrder(g *fuzz.Generator, q *big.Int) (m, base, other *big.Int) {
	p1, g1 := subgroup(g, 110, q, number(1))
	p2, g2 := subgroup(g, 131, q, number(1))
	join := func(x1, x2 *big.Int) *big.Int {
		x := testkit.Mul(new(big.Int).Sub(x1, x2), testkit.Inverse(p2, p1), p1)
		return x.Add(x.Mul(x, p2), x2)
	}
	return product(p1, p2), join(g1, g2), join(g1, testkit.Mul(g2, g2, p2))
}

// However far the bound is, the search ends once it has been round the group. other has the order
// of the base, and is no power of it.
func TestSmallHiddenOrdersUnderAFarBound(t *testing.T) {
	g := fuzz.NewGenerator(5)
	for _, bits := range []int{8, 20, 33} {
		if testing.Short() && bits > 8 {
			break
		}
		q := primeOf(g, bits, number(2))
		m, base, other := hiddenOrder(g, q)
		x := new(big.Int).Sub(q, number(2))
		got, err := group.LogBelow(t.Context(), base, testkit.Exp(base, x, m), m, twoTo(90))
		testkit.Expect(t, "a power", got, err, x, base, m)
		for _, a := range []*big.Int{other, number(2)} {
			got, err = group.LogBelow(t.Context(), base, a, m, twoTo(90))
			testkit.Expect(t, "no power", got, err, nil, base, a, m)
		}
	}
}

func TestPaillierBaseNeedsNoFactors(t *testing.T) {
	g := fuzz.NewGenerator(6)
	n := product(primeOf(g, 200, number(2)), primeOf(g, 210, number(2)))
	base := new(big.Int).Add(n, number(1))
	for _, m := range []*big.Int{product(n, n), product(n, n, n), product(n, n, number(8*1009))} {
		x := g.Number(400)
		got, err := group.Log(t.Context(), base, testkit.Exp(base, x, m), m)
		testkit.Expect(t, "Log", got, err, x, base, m)
		got, err = group.Log(t.Context(), base, number(2), m)
		testkit.Expect(t, "Log of no power", got, err, nil, base, m)
	}
}

// The small primes of the order leave 2^30 exponents, though neither m nor p-1 can be factored.
func TestSmallPrimesOfAPartlyKnownOrder(t *testing.T) {
	if testing.Short() {
		t.Skip("searches for factors in vain")
	}
	g := fuzz.NewGenerator(7)
	hard := product(primeOf(g, 120, number(2)), primeOf(g, 121, number(2)))
	smooth := product(twoTo(60), number(1009), number(1013), number(1019), number(1021))
	p := primeOf(g, 0, product(smooth, hard))
	for name, m := range map[string]*big.Int{"a prime": p, "a power": product(p, p), "a part of m": product(twoTo(103), number(65537), hard)} {
		base, x := number(3), g.Number(120)
		got, err := group.LogBelow(t.Context(), base, testkit.Exp(base, x, m), m, twoTo(120))
		testkit.Expect(t, name, got, err, x, m)
	}
}
