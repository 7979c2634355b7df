package consttime_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

func TestProbablyPrime(t *testing.T) {
	g, random := fuzz.NewGenerator(7), rand.NewChaCha8([32]byte{})
	numbers := testkit.Fields() // some have dozens of twos in p-1
	for n := range int64(testkit.Rounds(2000) + 70) {
		numbers = append(numbers, big.NewInt(n))
	}
	// Carmichael numbers, and strong pseudoprimes to many small bases.
	for _, text := range []string{"561", "41041", "3215031751", "3825123056546413051", "318665857834031151167461"} {
		n, _ := new(big.Int).SetString(text, 10)
		numbers = append(numbers, n)
	}
	for _, n := range numbers {
		if is, err := consttime.ProbablyPrime(t.Context(), random, secretOf(g, n), 12); err != nil || is != n.ProbablyPrime(0) {
			t.Errorf("%v gives %v, and the error %v", n, is, err)
		}
	}
	seven := new(consttime.Nat).SetUint64(7)
	if _, err := consttime.ProbablyPrime(t.Context(), random, seven, 0); !errors.Is(err, mulmod.ErrArgument) {
		t.Errorf("no rounds give the error %v", err)
	}
	if is, err := consttime.ProbablyPrime(t.Context(), new(bytes.Buffer), seven, 1); is || !errors.Is(err, io.EOF) {
		t.Errorf("an empty source gives %v, and the error %v", is, err)
	}
}

func TestRandomPrime(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, bits := range []int{8, 9, 16, 17, 63, 64, 65, 130, 521} {
		p := testkit.Must(consttime.RandomPrime(t.Context(), random, bits))
		if n := p.BigVarTime(); p.Len() != bits || n.BitLen() != bits || n.Bit(bits-2) != 1 || n.Bit(1) != 1 || !n.ProbablyPrime(0) {
			t.Errorf("%d bits give %#x", bits, n)
		}
	}
	seen := map[int64]bool{}
	for range 60 {
		seen[testkit.Must(consttime.RandomPrime(t.Context(), random, 8)).BigVarTime().Int64()] = true
	}
	if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, []int64{199, 211, 223, 227, 239, 251}) {
		t.Errorf("the primes of 8 bits are %v", got)
	}
	stuck := bytes.NewReader(bytes.Repeat([]byte{0xff}, 1<<20))
	for _, c := range []struct {
		source io.Reader
		bits   int
		want   error
	}{{random, 7, mulmod.ErrArgument}, {nil, 64, mulmod.ErrNil}, {stuck, 64, mulmod.ErrArgument}, {new(bytes.Buffer), 64, io.EOF}} {
		if p, err := consttime.RandomPrime(t.Context(), c.source, c.bits); p != nil || !errors.Is(err, c.want) {
			t.Errorf("%d bits give the error %v, want %v", c.bits, err, c.want)
		}
	}
}

func TestNilContext(t *testing.T) {
	var none context.Context
	random := rand.NewChaCha8([32]byte{})
	if is, err := consttime.ProbablyPrime(none, random, new(consttime.Nat).SetUint64(7), 1); is || !errors.Is(err, mulmod.ErrNil) {
		t.Errorf("ProbablyPrime gives %v, and the error %v", is, err)
	}
	if p, err := consttime.RandomPrime(none, random, 64); p != nil || !errors.Is(err, mulmod.ErrNil) {
		t.Errorf("RandomPrime gives %v, and the error %v", p, err)
	}
}
