package roots_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/roots"
)

// byTrial returns, for each a below m, the solutions of x^k = a mod m in rising order.
func byTrial(k, m int64) [][]*big.Int {
	all := make([][]*big.Int, m)
	for x := range m {
		a := new(big.Int).Exp(big.NewInt(x), big.NewInt(k), big.NewInt(m)).Int64()
		all[a] = append(all[a], big.NewInt(x))
	}
	return all
}

func equal(x, y *big.Int) bool { return x.Cmp(y) == 0 }

func TestLeastAgainstTrial(t *testing.T) {
	// The last ones have high powers of a prime, in m or in p-1, or many primes.
	for _, m := range []int64{2, 3, 4, 8, 9, 12, 16, 25, 27, 45, 64, 97, 109, 243, 257, 343, 360, 512, 819} {
		powers := testkit.Must(factoring.Of(t.Context(), big.NewInt(m)))
		for _, k := range []int64{1, 2, 3, 4, 6, 9, 14, 48} {
			for a, all := range byTrial(k, m) {
				for _, limit := range []int{1, 3, int(m)} {
					got := roots.Least(t.Context(), big.NewInt(k), big.NewInt(int64(a)), big.NewInt(m), powers, limit)
					if want := all[:min(limit, len(all))]; !slices.EqualFunc(got, want, equal) {
						t.Fatalf("x^%d = %d mod %d, up to %d roots: got %v, want %v", k, a, m, limit, got, want)
					}
				}
			}
		}
	}
}

// A unit's k-th power has gcd(k, p-1) roots modulo each prime p, which divides neither. So that
// many distinct roots are all of them.
func TestLeastFindsEveryRootModuloLongPrimes(t *testing.T) {
	const k, count = 6, 6 * 6 * 6 // each of the three primes is 1 mod 6
	m := big.NewInt(1<<61 - 1)
	m.Mul(m, m).Mul(m, big.NewInt(1<<31-1)).Mul(m, big.NewInt(3<<30+1))
	powers := testkit.Must(factoring.Of(t.Context(), m))
	power := func(x *big.Int) *big.Int { return new(big.Int).Exp(x, big.NewInt(k), m) }
	a := power(new(big.Int).Lsh(big.NewInt(12345), 150))

	all := roots.Least(t.Context(), big.NewInt(k), a, m, powers, 2*count)
	if len(all) != count {
		t.Fatalf("got %d roots, want %d", len(all), count)
	}
	for i, x := range all {
		testkit.Expect(t, "power of a root", power(x), nil, a, x)
		if x.Sign() < 0 || x.Cmp(m) >= 0 || i > 0 && x.Cmp(all[i-1]) <= 0 {
			t.Fatalf("root %d, %v, is out of range or out of order", i, x)
		}
	}
	if few := roots.Least(t.Context(), big.NewInt(k), a, m, powers, 5); !slices.EqualFunc(few, all[:5], equal) {
		t.Errorf("the least five: got %v, want %v", few, all[:5])
	}
}

func TestSmallAgainstTrial(t *testing.T) {
	for _, m := range []int64{2, 77, 256, 1001} {
		for _, k := range []int64{1, 2, 3, 5, 13} {
			for a, all := range byTrial(k, m) {
				for _, tries := range []int64{1, 2, 40} {
					var want *big.Int
					if len(all) > 0 && new(big.Int).Exp(all[0], big.NewInt(k), nil).Cmp(big.NewInt(tries*m)) < 0 {
						want = all[0]
					}
					got := roots.Small(big.NewInt(k), big.NewInt(int64(a)), big.NewInt(m), int(tries), nil)
					if (got == nil) != (want == nil) || got != nil && !equal(got, want) {
						t.Fatalf("x^%d = %d mod %d in %d tries: got %v, want %v", k, a, m, tries, got, want)
					}
				}
			}
		}
	}
}
