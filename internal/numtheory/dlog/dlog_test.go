package dlog

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
)

func same(x, y *big.Int) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 }

func TestLeastAgainstCounting(t *testing.T) {
	bound := big.NewInt(5)
	for _, m := range []int64{1, 2, 4, 9, 12, 17, 27, 32, 35, 37, 49, 63, 72, 100} {
		modulus := big.NewInt(m)
		known := testkit.Must(factoring.Of(t.Context(), modulus))
		for g := range m {
			logs := make([]*big.Int, m)
			for x, power := int64(0), 1%m; logs[power] == nil; x, power = x+1, power*g%m {
				logs[power] = big.NewInt(x)
			}
			for a, want := range logs {
				base, target := big.NewInt(g), big.NewInt(int64(a))
				alone, helped := Least(t.Context(), base, target, modulus, nil, nil), Least(t.Context(), base, target, modulus, nil, known)
				if !same(alone, want) || !same(helped, want) {
					t.Fatalf("%d^x = %d mod %d: got %v, and %v with the factors, want %v", g, a, m, alone, helped, want)
				}
				if want != nil && want.Cmp(bound) >= 0 {
					want = nil
				}
				if got := Least(t.Context(), base, target, modulus, bound, nil); !same(got, want) {
					t.Fatalf("%d^x = %d mod %d below %v: got %v, want %v", g, a, m, bound, got, want)
				}
			}
		}
	}
}

// subgroupOf returns a prime p of about that many bits, and a g of the prime order q modulo p.
func subgroupOf(q *big.Int, bits int) (g, p *big.Int) {
	for cofactor := twoTo(bits - q.BitLen()); ; cofactor = plus(cofactor, 2) {
		if p = plus(new(big.Int).Mul(cofactor, q), 1); p.ProbablyPrime(0) {
			return new(big.Int).Exp(big.NewInt(3), cofactor, p), p
		}
	}
}

// Each x is below the order of its g, so it is the least logarithm of g^x.
func TestLeastRecoversALongExponent(t *testing.T) {
	q, mersenne := plus(twoTo(36), 31), plus(twoTo(127), -1)
	inWord, word := subgroupOf(q, 60)
	inWide, wide := subgroupOf(q, 100)
	inHuge, huge := subgroupOf(mersenne, 140)
	for _, c := range []struct {
		method         string
		g, x, m, bound *big.Int
	}{
		{"rho in a word", inWord, plus(q, -12345678), word, nil},
		{"rho in limbs", inWide, plus(q, -87654321), wide, nil},
		{"kangaroos", inHuge, big.NewInt(12e9), huge, twoTo(34)},
		{"small primes of the order", big.NewInt(37), big.NewInt(2e18), big.NewInt(1<<61 - 1), nil},
		{"lifting modulo 2^k", big.NewInt(3), plus(twoTo(190), 77), twoTo(200), nil},
		{"lifting modulo a square", twoTo(127), plus(twoTo(120), 77), new(big.Int).Mul(mersenne, mersenne), nil},
	} {
		a := new(big.Int).Exp(c.g, c.x, c.m)
		if got := Least(t.Context(), c.g, a, c.m, c.bound, nil); !same(got, c.x) {
			t.Errorf("%s: got %v, want %v", c.method, got, c.x)
		}
	}
}
