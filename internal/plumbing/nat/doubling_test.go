package nat_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestSecretPowerOfTwo(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for round := range testkit.Rounds(20_000) {
		m := g.Number(1 + round%400)
		size := len(m.Bytes())
		least, k := size-g.IntN(2)*g.IntN(size), 8*size+g.IntN(300)
		got := nat.SecretPowerOfTwo(k, testkit.Limbs(m, nat.Limbs(8*size)), least, size, new(arena.Arena), nil)
		testkit.Expect(t, "SecretPowerOfTwo", testkit.FromLimbs(got), nil, testkit.Exp(big.NewInt(2), big.NewInt(int64(k)), m), big.NewInt(int64(k)), m)
	}
}
