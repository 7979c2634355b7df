package prime_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

func isPrime(t *testing.T, n *big.Int) bool { return testkit.Must(prime.Is(t.Context(), n)) }

func TestIsKnownAnswers(t *testing.T) {
	for _, r := range testkit.Cases(t, "isprime") {
		if fmt.Sprint(isPrime(t, r.Int(0))) != r.Fields[1] {
			t.Error(r.Where)
		}
	}
	for _, r := range testkit.Vectors(t, "prime.*") {
		if isPrime(t, r.Int(0)) != (r.Fields[1] == "1") {
			t.Error(r.Where)
		}
	}
}

func TestIsAgainstSieve(t *testing.T) {
	composite := make([]bool, testkit.Rounds(5_000_000))
	for n := range composite {
		if want := n >= 2 && !composite[n]; prime.Is64(uint64(n)) != want {
			t.Fatalf("%d: want %v", n, want)
		} else if want {
			for i := 2 * n; i < len(composite); i += n {
				composite[i] = true
			}
		}
	}
}

func TestIsAgainstMathBig(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(1500) {
		n := g.Modulus(g.Width(700))
		for range 20 {
			n.Add(n, big.NewInt(1))
			if isPrime(t, n) != n.ProbablyPrime(2) {
				t.Fatalf("%#x", n)
			}
		}
	}
}

// Composite Mersenne and Fermat numbers, and the squares of Wieferich primes, all
// pass Miller-Rabin to base 2, so only the Lucas test can tell.
func TestStrongPseudoprimes(t *testing.T) {
	for _, n := range []uint64{1093 * 1093, 3511 * 3511, 1<<32 + 1, 1<<59 - 1, 3215031751, 341550071728321} {
		if prime.Is64(n) {
			t.Errorf("%d passed", n)
		}
	}
	for k := range uint(700) {
		n := new(big.Int).Lsh(big.NewInt(1), k)
		mersenne := slices.Contains([]uint{2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607}, k)
		if isPrime(t, n.Sub(n, big.NewInt(1))) != mersenne || k > 16 && isPrime(t, n.Add(n, big.NewInt(2))) {
			t.Errorf("2^%d ± 1", k)
		}
	}
}

func checkFactors(t *testing.T, n *big.Int, want []*big.Int) {
	t.Helper()
	got, rest, err := prime.Factor(t.Context(), n)
	slices.SortFunc(want, (*big.Int).Cmp)
	if err != nil || rest.BitLen() != 1 || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%v: got %v and %v, error %v; want %v", n, got, rest, err, want)
	}
}

func TestFactorKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "factor", func(t *testing.T, r testkit.Row) { checkFactors(t, r.Int(0), r.Ints(1, len(r.Fields))) })
}

func nextPrime(n *big.Int) *big.Int {
	for !n.ProbablyPrime(0) {
		n.Add(n, big.NewInt(1))
	}
	return n
}

func TestFactorProducts(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(1500) {
		var primes []*big.Int
		n := big.NewInt(1)
		for i := range 1 + g.IntN(4) {
			bits := 1 + g.IntN(27)
			if i == 0 && g.IntN(3) == 0 {
				bits = g.Width(200)
			}
			p := nextPrime(g.Number(bits))
			for range 1 + g.IntN(2)*g.IntN(5) {
				primes, n = append(primes, p), n.Mul(n, p)
			}
		}
		checkFactors(t, n, primes)
	}
	for range testkit.Rounds(200) {
		p, q := nextPrime(g.Number(31)), nextPrime(g.Number(32))
		checkFactors(t, new(big.Int).Mul(p, q), []*big.Int{p, q})
	}
	checkFactors(t, new(big.Int).Lsh(big.NewInt(1), 60000), slices.Repeat([]*big.Int{big.NewInt(2)}, 60000))
}

func TestFactorEverySmallWord(t *testing.T) {
	for n := uint64(1); n < uint64(testkit.Rounds(1_000_000)); n++ {
		product := uint64(1)
		for _, p := range testkit.Must(prime.Factor64(n)) {
			if product *= p; !prime.Is64(p) {
				t.Fatalf("%d has the factor %d", n, p)
			}
		}
		if product != n {
			t.Fatalf("the factors of %d make %d", n, product)
		}
	}
}

func TestStopping(t *testing.T) {
	hard := new(big.Int).Mul(nextPrime(new(big.Int).Lsh(big.NewInt(5), 120)), nextPrime(new(big.Int).Lsh(big.NewInt(7), 130)))
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	primes, rest, err := prime.Factor(ctx, new(big.Int).Mul(hard, big.NewInt(12)))
	if !errors.Is(err, context.DeadlineExceeded) || fmt.Sprint(primes) != "[2 2 3]" || rest.Cmp(hard) != 0 {
		t.Errorf("got %v and %v, error %v", primes, rest, err)
	}
	mersenne := new(big.Int).Lsh(big.NewInt(1), 44497)
	_, errIs := prime.Is(ctx, mersenne.Sub(mersenne, big.NewInt(1)))
	_, errPhi := prime.Phi(ctx, hard)
	_, errRandom := prime.RandomSafe(ctx, rand.Reader, 8192)
	for _, err := range []error{errIs, errPhi, errRandom} {
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("error %v", err)
		}
	}
}

type constantReader byte

func (c constantReader) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(c)}, len(p))), nil
}

func TestRandom(t *testing.T) {
	sizes := []int{127, 128, 129, 256, 521}
	for bits := 2; bits <= 70; bits++ {
		sizes = append(sizes, bits)
	}
	for _, bits := range sizes {
		for _, source := range []io.Reader{rand.Reader, constantReader(0), constantReader(0xff)} {
			if p := testkit.Must(prime.Random(t.Context(), source, bits)); p.BitLen() != bits || !p.ProbablyPrime(2) || bits >= 8 && p.Bit(bits-2) == 0 {
				t.Errorf("%d bits: %v", bits, p)
			}
			if bits == 2 || bits > 129 {
				continue
			}
			if p := testkit.Must(prime.RandomSafe(t.Context(), source, bits)); p.BitLen() != bits || !p.ProbablyPrime(2) || !new(big.Int).Rsh(p, 1).ProbablyPrime(2) {
				t.Errorf("%d bits, safe: %v", bits, p)
			}
		}
	}
	// The sieve and the filters must not pass over a prime.
	for _, bits := range []uint{40, 256, 512} {
		want := nextPrime(new(big.Int).Lsh(big.NewInt(3), bits-2))
		got, err := prime.Random(t.Context(), constantReader(0), int(bits))
		testkit.Expect(t, "Random", got, err, want)
	}
}

func TestBadArguments(t *testing.T) {
	ctx, two := t.Context(), big.NewInt(2)
	second := func(_ *big.Int, err error) error { return err }
	_, _, errFactor := prime.Factor(ctx, big.NewInt(-6))
	_, errFactor64 := prime.Factor64(0)
	_, errJacobi := prime.Jacobi(two, two)
	_, errIs := prime.Is(ctx, nil)
	for i, err := range []error{
		errFactor, errFactor64, errJacobi, errIs,
		second(prime.Phi(ctx, new(big.Int))), second(prime.Lambda(ctx, nil)), second(prime.Order(ctx, nil, two)),
		second(prime.PrimitiveRoot(ctx, new(big.Int))), second(prime.Sqrt(ctx, two, nil)),
		second(prime.Random(ctx, rand.Reader, 1)), second(prime.RandomSafe(ctx, rand.Reader, 2)),
		second(prime.Random(ctx, nil, 64)), second(prime.Random(ctx, strings.NewReader("short"), 64)),
	} {
		if err == nil {
			t.Errorf("call %d is no error", i)
		}
	}
}
