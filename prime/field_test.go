package prime_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
	"github.com/modarith/modarith/prime"
)

func TestFieldSqrt(t *testing.T) {
	g := fuzz.NewGenerator(5)
	primes := append(testkit.Fields(), big.NewInt(2), big.NewInt(3), big.NewInt(5), big.NewInt(17), big.NewInt(41), big.NewInt(65537))
	for _, twos := range []uint{1, 2, 3, 20, 300} { // each method, on the wide kernels too
		p := new(big.Int).Lsh(g.Number(int(600-twos)), twos)
		p.SetBit(p, int(twos), 1).SetBit(p, 0, 1)
		for !testkit.Must(prime.Is(t.Context(), p)) {
			p.Add(p, new(big.Int).Lsh(big.NewInt(2), twos))
		}
		primes = append(primes, p)
	}
	for _, p := range primes {
		f := testkit.Must(prime.NewField(t.Context(), p))
		for range 6 + testkit.Rounds(20) {
			a := g.Operand(p)
			want := new(big.Int).Mod(a, p)
			if p.Bit(0) == 1 {
				want = want.ModSqrt(want, p)
			}
			if want != nil && new(big.Int).Lsh(want, 1).Cmp(p) > 0 {
				want.Sub(p, want)
			}
			z := new(big.Int).Set(a)
			err := f.Sqrt(z, z)
			testkit.Expect(t, "Field.Sqrt", z, err, want, a, p)
			if err != nil && (!errors.Is(err, prime.ErrNoRoot) || z.Cmp(a) != 0) {
				t.Fatalf("%#x mod %#x: the error %v, and z is %#x", a, p, err, z)
			}
		}
	}
	if _, err := prime.NewField(t.Context(), big.NewInt(15)); !errors.Is(err, prime.ErrNotPrime) {
		t.Errorf("15 gives the error %v", err)
	}
	if err := new(prime.Field).Sqrt(new(big.Int), new(big.Int)); !errors.Is(err, mulmod.ErrUnprepared) {
		t.Errorf("the zero Field gives the error %v", err)
	}
}

func TestProbably(t *testing.T) {
	p := testkit.Fields()[6] // almost every draw of 32 bytes is below it
	source := bytes.NewReader(make([]byte, 32*20))
	if is, err := prime.Probably(t.Context(), source, p, 20); !is || err != nil || source.Len() != 0 {
		t.Errorf("a prime gives %v and the error %v, and leaves %d bytes", is, err, source.Len())
	}
	if is, err := prime.Probably(t.Context(), source, p, 1); is || !errors.Is(err, io.EOF) {
		t.Errorf("an empty source gives %v and the error %v", is, err)
	}
	if is, err := prime.Probably(t.Context(), source, new(big.Int).Mul(p, p), 20); is || err != nil {
		t.Errorf("a composite, which needs no base, gives %v and the error %v", is, err)
	}
	if _, err := prime.Probably(t.Context(), nil, p, 1); !errors.Is(err, mulmod.ErrNil) {
		t.Errorf("a nil source gives the error %v", err)
	}
	if _, err := prime.Probably(t.Context(), rand.NewChaCha8([32]byte{}), p, -1); !errors.Is(err, mulmod.ErrArgument) {
		t.Errorf("negative rounds give the error %v", err)
	}
}
