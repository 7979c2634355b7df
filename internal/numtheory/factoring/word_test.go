package factoring_test

import (
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/prime"
)

func TestLambdaWord(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for i := range testkit.Rounds(4000) {
		n := g.Modulus(g.Width(64))
		if i < 200 {
			n.SetInt64(int64(i + 1))
		}
		testkit.Expect(t, "LambdaWord", testkit.Big(factoring.LambdaWord(n.Uint64())), nil, testkit.Must(prime.Lambda(t.Context(), n)), n)
	}
}
