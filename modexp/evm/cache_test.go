package evm_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp/evm"
)

// These are the methods that go-ethereum's cache looks for.
var _ interface {
	Cacheable() bool
	NormalizeInput(input []byte) ([]byte, bool)
} = evm.Osaka

func TestKeyDecidesTheResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		whole := make([]byte, 96+12)
		for i := 31; i < len(whole); i++ {
			if i >= 96 || i%32 == 31 {
				whole[i] = byte(random.IntN(4))
			}
		}
		input := whole[:60+random.IntN(len(whole)-59)]
		key, ok := evm.Osaka.NormalizeInput(input)
		if got, want := testkit.Must(evm.Osaka.Run(key)), testkit.Must(evm.Osaka.Run(input)); !ok || !bytes.Equal(got, want) {
			t.Fatalf("%x has the key %x, which gives %x and not %x", input, key, got, want)
		}
		padded := slices.Concat(input, make([]byte, 100), []byte("excess"))
		if other, _ := evm.Osaka.NormalizeInput(padded); !bytes.Equal(other, key) {
			t.Fatalf("padding changes the key of %x", input)
		}
	}
	tooLong := append(make([]byte, 94), 4, 1)
	if _, ok := evm.Osaka.NormalizeInput(tooLong); ok || !evm.Osaka.Cacheable() {
		t.Error("a refused call has a key, or nothing is cacheable")
	}
}
