package long_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// running is a signal that is looked at, and never stops anything.
var running = make(chan struct{})

func TestAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	number := func() *big.Int {
		x := g.Number([]int{100, 20_000, 140_000, 400_000}[g.IntN(4)] + g.IntN(100_000)*g.IntN(2))
		if g.IntN(4) == 0 {
			x.Neg(x)
		}
		return x
	}
	for range testkit.Rounds(100) {
		x, y := number(), number()
		product := new(big.Int).Mul(x, y)
		testkit.Expect(t, "Mul", long.Mul(new(big.Int), x, y, running), nil, product)
		square := new(big.Int).Set(x)
		testkit.Expect(t, "square", long.Mul(square, square, square, running), nil, new(big.Int).Mul(x, x))

		// A remainder near 0 or y is where an estimate of the quotient is off.
		product.Add(product, g.Operand(new(big.Int).Abs(y)))
		wantQ, wantR := new(big.Int).QuoRem(product, y, new(big.Int))
		long.QuoRem(product, x, product, y, running)
		testkit.Expect(t, "quotient", product, nil, wantQ)
		testkit.Expect(t, "remainder", x, nil, wantR)
	}
}

func TestPowAndProduct(t *testing.T) {
	x := big.NewInt(-3)
	want := new(big.Int).Exp(x, big.NewInt(200_001), nil)
	testkit.Expect(t, "Pow", long.Pow(x, 200_001, running), nil, want)
	testkit.Expect(t, "Product", long.Product(slices.Repeat([]*big.Int{x}, 200_001), running), nil, want)
}

func TestLog2(t *testing.T) {
	for _, base := range []int64{2, 3, -3, 1000003} {
		for _, k := range []int64{0, 1, 33, 53, 54, 5001} {
			got := long.Log2(new(big.Int).Exp(big.NewInt(base), big.NewInt(k), nil))
			if want := float64(k) * math.Log2(math.Abs(float64(base))); !(math.Abs(got-want) < 1e-9) {
				t.Errorf("Log2(%d^%d) = %v, want %v", base, k, got, want)
			}
		}
	}
	if got := long.Log2(new(big.Int)); !math.IsInf(got, -1) {
		t.Errorf("Log2(0) = %v, want -Inf", got)
	}
}

func TestStoppedWorkIsNotDone(t *testing.T) {
	stopped := make(chan struct{})
	close(stopped)
	x := new(big.Int).Lsh(big.NewInt(3), 1<<20)
	testkit.Expect(t, "Mul", long.Mul(new(big.Int), x, x, stopped), nil, big.NewInt(1))
	testkit.Expect(t, "Mod", long.Mod(new(big.Int), new(big.Int).Lsh(x, 1<<20), x, stopped), nil, big.NewInt(1))
}
