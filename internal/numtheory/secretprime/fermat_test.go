package secretprime_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/numtheory/secretprime"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

func TestPassesFermat(t *testing.T) {
	check := func(m *big.Int, want bool) {
		f := plan.Choose(plan.ShapeOfSecret(len(m.Bytes()))).ConstTime
		if got := secretprime.PassesFermat(testkit.Must(modsecret.New(f, m.Bytes())).Open()); got != want {
			t.Errorf("PassesFermat(%v) = %v", m, got)
		}
	}
	// The bases are random. The likeliest composite to pass is 15, at (3/5)^44 < 2^-32.
	for n := int64(1); n < 600; n += 2 {
		m := big.NewInt(n)
		check(m, m.ProbablyPrime(0) || n == 561) // a Carmichael number passes for every base
	}
	for _, p := range testkit.Fields()[:3] {
		check(p, true)
		check(new(big.Int).Mul(p, p), false)
	}
}
