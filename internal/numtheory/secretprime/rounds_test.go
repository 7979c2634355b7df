package secretprime

import (
	"math"
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// The rounds that really run are counted by the random words that they draw.
func TestRoundsKeepThePromise(t *testing.T) {
	for bits, promised := range map[int]float64{8: 0x1p-32, 504: 0x1p-32, 505: 0x1p-32, 511: 0x1p-32, 512: 0x1p-32, 513: 0x1p-8} {
		m := new(big.Int).SetBit(big.NewInt(1), bits-1, 1).Bytes()
		s := testkit.Must(modsecret.New(plan.Choose(plan.ShapeOfSecret(len(m))).ConstTime, m)).Open()
		words := 0
		passesFermat(s, func() uint64 { words++; return 1 })
		rounds := words / (len(s.Ring.Value()) + 1)
		if chance := math.Pow(3.0/5, float64(rounds)); chance > promised {
			t.Errorf("%d bits get %d rounds, which a composite passes with chance %g > %g", bits, rounds, chance, promised)
		}
	}
}
