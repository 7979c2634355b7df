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

func TestRandomSafePrime(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	isSafe := func(n *big.Int) bool { return n.ProbablyPrime(0) && new(big.Int).Rsh(n, 1).ProbablyPrime(0) }
	for _, bits := range []int{9, 10, 16, 17, 18, 19, 63, 64, 65, 66, 127, 128, 129, 130 + testkit.Rounds(200)} {
		p := testkit.Must(consttime.RandomSafePrime(t.Context(), random, bits))
		if n := p.BigVarTime(); p.Len() != bits || n.BitLen() != bits || n.Bit(bits-2) != 1 || !isSafe(n) {
			t.Errorf("%d bits give %#x", bits, n)
		}
	}
	for _, bits := range []int{8, 11, 13} { // each prime turns up, those at the ends of the range too
		var want []int64
		for n := int64(3) << (bits - 2); n < 1<<bits; n++ {
			if isSafe(big.NewInt(n)) {
				want = append(want, n)
			}
		}
		seen := map[int64]bool{}
		for range 10 * len(want) {
			seen[testkit.Must(consttime.RandomSafePrime(t.Context(), random, bits)).BigVarTime().Int64()] = true
		}
		if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, want) {
			t.Errorf("the safe primes of %d bits are %v, want %v", bits, got, want)
		}
	}
	stuck := func(b byte) io.Reader { return bytes.NewReader(bytes.Repeat([]byte{b}, 1<<16)) }
	for _, c := range []struct {
		source io.Reader
		bits   int
		want   error
	}{
		{random, 7, mulmod.ErrArgument}, {nil, 64, mulmod.ErrNil}, {stuck(0), 1024, mulmod.ErrArgument},
		{stuck(0xff), 1024, mulmod.ErrArgument}, {new(bytes.Buffer), 64, io.EOF},
	} {
		if p, err := consttime.RandomSafePrime(t.Context(), c.source, c.bits); p != nil || !errors.Is(err, c.want) {
			t.Errorf("%d bits give the error %v, want %v", c.bits, err, c.want)
		}
	}
}
