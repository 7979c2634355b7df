package prime_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

func TestGroupsByCounting(t *testing.T) {
	ctx := t.Context()
	for m := int64(1); m < int64(40+testkit.Rounds(200)); m++ {
		mod, orders := big.NewInt(m), make([]int64, m)
		var phi, lambda int64
		for x := range m {
			var want *big.Int
			for k, power := int64(1), x; k <= m && want == nil; k, power = k+1, power*x%m {
				if power == 1%m {
					want, orders[x], phi, lambda = big.NewInt(k), k, phi+1, max(lambda, k)
				}
			}
			got, err := prime.Order(ctx, big.NewInt(x-m), mod)
			testkit.Expect(t, "Order", got, err, want, big.NewInt(x), mod)
		}
		got, err := prime.Phi(ctx, mod)
		testkit.Expect(t, "Phi", got, err, big.NewInt(phi), mod)
		got, err = prime.Lambda(ctx, mod)
		testkit.Expect(t, "Lambda", got, err, big.NewInt(lambda), mod)
		var root *big.Int
		if g := slices.Index(orders, phi); g >= 0 {
			root = big.NewInt(int64(g))
		}
		got, err = prime.PrimitiveRoot(ctx, mod)
		testkit.Expect(t, "PrimitiveRoot", got, err, root, mod)
	}
}

func TestSqrtByCounting(t *testing.T) {
	for p := int64(1); p < 300; p++ {
		roots := map[int64]*big.Int{}
		for r := p / 2; r >= 0; r-- {
			roots[r*r%p] = big.NewInt(r)
		}
		for a := range p {
			got, err := prime.Sqrt(t.Context(), big.NewInt(a-p), big.NewInt(p))
			if !prime.Is64(uint64(p)) {
				if !errors.Is(err, prime.ErrNotPrime) {
					t.Fatalf("modulus %d: error %v", p, err)
				}
				continue
			}
			testkit.Expect(t, "Sqrt", got, err, roots[a], big.NewInt(a), big.NewInt(p))
			symbol, _ := prime.Jacobi(big.NewInt(a), big.NewInt(p))
			if errors.Is(err, prime.ErrNoRoot) != (symbol == -1) {
				t.Fatalf("%d mod %d: symbol %d, error %v", a, p, symbol, err)
			}
		}
	}
}

func TestSqrtVectors(t *testing.T) {
	for _, r := range testkit.Vectors(t, "sqrt.*") {
		a, p, want := r.Int(0), r.Int(1), r.Int(2)
		if want != nil {
			want = slices.MinFunc([]*big.Int{want, new(big.Int).Sub(p, want)}, (*big.Int).Cmp)
		}
		got, err := prime.Sqrt(t.Context(), a, p)
		testkit.Expect(t, r.Where, got, err, want)
	}
}

func TestPhiAndPrimitiveRootKnownAnswers(t *testing.T) {
	for _, r := range testkit.Cases(t, "phi") {
		got, err := prime.Phi(t.Context(), r.Int(0))
		testkit.Expect(t, r.Where, got, err, r.Int(1))
	}
	for _, r := range testkit.Vectors(t, "primroot.*") {
		got, err := prime.PrimitiveRoot(t.Context(), r.Int(0))
		testkit.Expect(t, r.Where, got, err, r.Int(1))
	}
}

func TestPrimitiveRootNeedsNoHardFactoring(t *testing.T) {
	if _, err := prime.PrimitiveRoot(t.Context(), new(big.Int).Mul(testkit.Fields()[0], testkit.Fields()[1])); !errors.Is(err, prime.ErrNoRoot) {
		t.Errorf("error %v", err)
	}
}
