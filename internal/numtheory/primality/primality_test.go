package primality

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
)

// A strong pseudoprime to every prime base up to 37: 399165290221 * 798330580441.
// Of the form (2k+1)(4k+1), it passes a round for 3/16 of all bases.
const pseudoprime = "318665857834031151167461"

// No composite is known to pass Baillie-PSW, so the rounds are tested without it.
func TestRoundsCatchAPseudoprime(t *testing.T) {
	n, _ := new(big.Int).SetString(pseudoprime, 10)
	f, random := oddmod.New(n, nil), rand.NewChaCha8([32]byte{})
	defer f.Close()
	passes := func(rounds int) (count int) {
		for range 800 {
			if is, err := millerRabin(f, rounds, random); err != nil {
				t.Fatal(err)
			} else if is {
				count++
			}
		}
		return count
	}
	if one, many := passes(1), passes(11); one < 100 || one > 200 || many != 0 {
		t.Errorf("of 800 tries, %d pass one round and %d pass eleven", one, many)
	}
	if s, twos := oddmod.OddPart(n, -1); !endsStrongly(f, f.Raise(f.Two, s), twos) || BailliePSW(f) {
		t.Error("it should pass the test to base 2, and fail that of Lucas")
	}
}

// The bases are 2 more than what is read. Base 2 lies and base 41 does not, so the one
// witness has to be noticed in every place of every group.
func TestEveryRoundCounts(t *testing.T) {
	n, _ := new(big.Int).SetString(pseudoprime, 10)
	f := oddmod.New(n, nil)
	defer f.Close()
	const rounds, baseBytes = 21, 10
	for witness := range rounds + 1 {
		source := make([]byte, (rounds+1)*baseBytes)
		source[(witness+1)*baseBytes-1] = 41 - 2
		if is, err := millerRabin(f, rounds, bytes.NewReader(source)); err != nil || is != (witness == rounds) {
			t.Errorf("with the witness in round %d: %v, error %v", witness, is, err)
		}
	}
}
