package binomial

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/numtheory/factors"
)

func TestWindowsAgainstExactCoefficients(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		p := []int64{2, 2, 3, 5, 7, 31, 257}[round%7]
		power := factors.Power{Base: big.NewInt(p), Exp: 1 + random.IntN(1+round%24)}
		n := random.Int64N(1 + int64(round)/2)
		k := random.Int64N(n + 1)
		got, want := byWindows(big.NewInt(n), big.NewInt(k), power, nil), new(big.Int).Binomial(n, k)
		if m := power.Value(nil); got.Mod(got, m).Cmp(want.Mod(want, m)) != 0 {
			t.Fatalf("C(%d, %d) mod %d^%d: got %v, want %v", n, k, p, power.Exp, got, want)
		}
	}
}

// Pascal's rule needs no oracle. The digits are chosen to have few carries, or all would be 0.
func TestLongArgumentsModuloHighPowers(t *testing.T) {
	random, one := rand.New(rand.NewPCG(3, 4)), big.NewInt(1)
	for _, c := range []struct{ p, e int64 }{{2, 64}, {2, 130}, {3, 40}, {10007, 3}, {99991, 5}} {
		n, k, p := new(big.Int), new(big.Int), big.NewInt(c.p)
		for i := range 60 {
			digit := random.Int64N(c.p)
			n.Add(n.Mul(n, p), big.NewInt(digit))
			k.Mul(k, p)
			if i > 0 {
				k.Add(k, big.NewInt(random.Int64N(digit+1+int64(i%30/29))))
			}
		}
		m := new(big.Int).Exp(p, big.NewInt(c.e), nil)
		m.Mul(m, big.NewInt(11*11*13))
		var whole, left, right big.Int
		less := new(big.Int).Sub(n, one)
		err := errors.Join(Big(t.Context(), &whole, n, k, m), Big(t.Context(), &left, less, k, m), Big(t.Context(), &right, less, new(big.Int).Sub(k, one), m))
		left.Add(&left, &right).Mod(&left, m)
		if err != nil || whole.Sign() == 0 || whole.Cmp(&left) != 0 {
			t.Errorf("C(%v, %v) mod %v: got %v, and %v from the row above; error %v", n, k, m, &whole, &left, err)
		}
	}
}

func TestRangesAgainstPrimes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, p := range []uint64{30011, 998244353, 1<<32 + 15, 1<<50 - 27, 1<<64 - 59} {
		for range 20 {
			m, n := newModulus(fromWord(p)), 1+random.Uint64N(30010)
			k := random.Uint64N(n + 1)
			got, _ := m.byRanges(t.Context(), n, k)
			if want, _ := m.byPrimes(t.Context(), n, k); got.Cmp(want) != 0 {
				t.Fatalf("C(%d, %d) mod %d: got %v, want %v", n, k, p, got, want)
			}
		}
	}
}

func TestEachLimitIsNamed(t *testing.T) {
	const large, larger = 1<<61 - 1, 1<<31 - 1
	for m, want := range map[*big.Int]string{
		fromWord(large):                              "modulo the prime 2305843009213693951, k or n-k must be at most 5*10^9",
		new(big.Int).Lsh(fromWord(large), 70):        "modulo the prime 2305843009213693951",
		new(big.Int).Lsh(fromWord(larger*larger), 3): "a part of 62 bits with no prime up to 10^7, so k or n-k must be at most 10000000",
	} {
		if err := Big(t.Context(), new(big.Int), fromWord(1e18), fromWord(1e10), m); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("modulo %v: error %v", m, err)
		}
	}
}
