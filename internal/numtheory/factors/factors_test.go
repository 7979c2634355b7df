package factors_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
)

// byTrialDivision yields the largest prime first, which leaves Group some sorting to do.
func byTrialDivision(n *big.Int) (primes []*big.Int) {
	for left, p := n.Int64(), int64(2); left > 1; p++ {
		for ; left%p == 0; left /= p {
			primes = slices.Insert(primes, 0, big.NewInt(p))
		}
	}
	return primes
}

// countUnits returns how many units n has, and the largest order among them.
func countUnits(n int64) (phi, lambda int64) {
	for x := range n {
		for order, power := int64(1), x; order <= n; order, power = order+1, power*x%n {
			if power == 1%n {
				phi, lambda = phi+1, max(lambda, order)
				break
			}
		}
	}
	return phi, lambda
}

func TestAgainstCounting(t *testing.T) {
	for i := range int64(130) {
		n := big.NewInt(i + 1)
		l := factors.Group(byTrialDivision(n), nil)
		phi, lambda := countUnits(i + 1)
		testkit.Expect(t, "Value", l.Product(factors.Power.Value, nil), nil, n, n)
		testkit.Expect(t, "Phi", l.Product(factors.Power.Phi, nil), nil, big.NewInt(phi), n)
		testkit.Expect(t, "Lambda", l.Lambda(nil), nil, big.NewInt(lambda), n)
		ofLambda, err := factoring.OfLambda(t.Context(), l)
		testkit.Expect(t, "OfLambda", ofLambda.Product(factors.Power.Value, nil), err, big.NewInt(lambda), n)
	}
}

func TestGarnerStepsRebuildEveryNumber(t *testing.T) {
	for n := range int64(25 * 4 * 7) {
		z, before := new(big.Int), int64(1)
		for _, part := range []int64{25, 4, 7} {
			mulMod := func(z, x, y *big.Int) { z.Mod(z.Mul(x, y), big.NewInt(part)) }
			step := factors.NewGarnerStep(big.NewInt(before), big.NewInt(part), nil)
			step.Join(z, big.NewInt(n%part), new(big.Int), mulMod, nil)
			before *= part
			testkit.Expect(t, "Join", z, nil, big.NewInt(n%before), big.NewInt(n), big.NewInt(part))
		}
	}
}

func TestOfLambdaPassesOnAnError(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := factoring.OfLambda(stopped, factors.Group([]*big.Int{big.NewInt(7)}, nil)); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
