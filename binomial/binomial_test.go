package binomial_test

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

func TestKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "binom", func(t *testing.T, r testkit.Row) {
		z, err := binomial.Uint64(t.Context(), r.Int(0).Uint64(), r.Int(1).Uint64(), r.Int(2).Uint64())
		testkit.Expect(t, r.Where, testkit.Big(z), err, r.Int(3))
	})
}

// pascal yields the rows of Pascal's triangle, each with a 0 at its end.
func pascal(rows int) iter.Seq2[uint64, []*big.Int] {
	return func(yield func(uint64, []*big.Int) bool) {
		row := []*big.Int{big.NewInt(1), new(big.Int)}
		for n := 0; n < rows && yield(uint64(n), row); n++ {
			next := []*big.Int{row[0]}
			for k := 1; k < len(row); k++ {
				next = append(next, new(big.Int).Add(row[k-1], row[k]))
			}
			next = append(next, new(big.Int))
			row = next
		}
	}
}

func mod(x, m *big.Int) *big.Int { return new(big.Int).Mod(x, m) }

func factorial(n uint64) *big.Int { return new(big.Int).MulRange(1, int64(n)) }

// A table answers a query by name, whichever kind it is.
type table map[string]func(n, k uint64) (*big.Int, error)

type pointerTable[N any] interface {
	Choose(z *N, n, k uint64) error
	Permute(z *N, n, k uint64) error
	Multinomial(z *N, ks ...uint64) error
	Catalan(z *N, n uint64) error
	Factorial(z *N, n uint64) error
	InverseFactorial(z *N, n uint64) error
}

func asTable[N any](t pointerTable[N], value func(*N) *big.Int) table {
	z := new(N)
	result := func(err error) (*big.Int, error) { return value(z), err }
	return table{
		"choose":      func(n, k uint64) (*big.Int, error) { return result(t.Choose(z, n, k)) },
		"permute":     func(n, k uint64) (*big.Int, error) { return result(t.Permute(z, n, k)) },
		"multinomial": func(n, k uint64) (*big.Int, error) { return result(t.Multinomial(z, k/2, n-k, k-k/2)) },
		"catalan":     func(n, _ uint64) (*big.Int, error) { return result(t.Catalan(z, (n+1)/2)) },
		"factorial":   func(n, _ uint64) (*big.Int, error) { return result(t.Factorial(z, n)) },
		"inverse":     func(n, _ uint64) (*big.Int, error) { return result(t.InverseFactorial(z, n)) },
	}
}

func tables(t *testing.T, size uint64, p *big.Int) []table {
	all := []table{asTable(testkit.Must(binomial.NewTable(t.Context(), size, p)), func(z *big.Int) *big.Int { return z })}
	if testkit.Fit(256, p) {
		all = append(all, asTable(testkit.Must(binomial.NewTable256(t.Context(), size, testkit.U256(p))), (*uint256.Int).ToBig))
	}
	if testkit.Fit(64, p) {
		w := testkit.Must(binomial.NewTable64(t.Context(), size, p.Uint64()))
		result := func(z uint64, err error) (*big.Int, error) { return testkit.Big(z), err }
		all = append(all, table{
			"choose":      func(n, k uint64) (*big.Int, error) { return result(w.Choose(n, k)) },
			"permute":     func(n, k uint64) (*big.Int, error) { return result(w.Permute(n, k)) },
			"multinomial": func(n, k uint64) (*big.Int, error) { return result(w.Multinomial(k/2, n-k, k-k/2)) },
			"catalan":     func(n, _ uint64) (*big.Int, error) { return result(w.Catalan((n + 1) / 2)) },
			"factorial":   func(n, _ uint64) (*big.Int, error) { return result(w.Factorial(n)) },
			"inverse":     func(n, _ uint64) (*big.Int, error) { return result(w.InverseFactorial(n)) },
		})
	}
	return all
}

func TestTablesAgainstPascal(t *testing.T) {
	const size = 40
	mersenne := new(big.Int).Lsh(big.NewInt(1), 607)
	primes := []*big.Int{testkit.Fields()[1], testkit.Fields()[2], mersenne.Sub(mersenne, big.NewInt(1))}
	for _, p := range []uint64{2, 3, 7, 41, 43, 998244353, 1<<32 - 5, 1<<32 + 15, 1<<64 - 59} {
		primes = append(primes, testkit.Big(p))
	}
	for _, p := range primes {
		all := tables(t, size, p)
		for n, row := range pascal(size + 20) {
			half := (n + 1) / 2
			catalan := new(big.Int).Binomial(int64(2*half), int64(half))
			for k, ways := range row {
				k := uint64(k)
				wants := map[string]*big.Int{"choose": ways, "permute": new(big.Int).Mul(ways, factorial(k))}
				if k <= n {
					wants["multinomial"] = new(big.Int).Mul(ways, new(big.Int).Binomial(int64(k), int64(k/2)))
				}
				if k == 0 {
					wants["catalan"], wants["factorial"] = catalan.Quo(catalan, testkit.Big(half+1)), factorial(n)
					wants["inverse"] = testkit.Inverse(factorial(n), p)
				}
				for query, want := range wants {
					if n > size && k <= n && p.Cmp(big.NewInt(size+1)) > 0 {
						want = nil
					} else if want != nil {
						want = mod(want, p)
					}
					for _, table := range all {
						got, err := table[query](n, k)
						testkit.Expect(t, query, got, err, want, testkit.Big(n), testkit.Big(k), p)
					}
				}
			}
		}
	}
}

func TestChooseSlices(t *testing.T) {
	for _, p := range []uint64{7, 998244353, 1<<61 - 1} {
		table := testkit.Must(binomial.NewTable64(t.Context(), 20, p))
		n, k := []uint64{0, 10, 3, 20, 99}, []uint64{0, 3, 5, 10, 100}
		if err := table.ChooseSlices(k, n, k); err != nil || !slices.Equal(k, []uint64{1, 120 % p, 0, 184756 % p, 0}) {
			t.Errorf("mod %d: got %v, error %v", p, k, err)
		}
		before := slices.Clone(k)
		if err := table.ChooseSlices(k, n, k); p > 20 && (!errors.Is(err, binomial.ErrLimit) || !slices.Equal(k, before)) {
			t.Errorf("past the table mod %d: got %v, error %v", p, k, err)
		}
	}
}

func TestLongTable(t *testing.T) {
	const p = 998244353
	for _, size := range []uint64{0, 1, 2, 16384, 16385, 50001} {
		table, want := testkit.Must(binomial.NewTable64(t.Context(), size, p)), uint64(1)
		for n := range size + 1 {
			if testkit.Must(table.Factorial(n)) != want || testkit.Must(table.InverseFactorial(n))*want%p != 1 {
				t.Fatalf("entry %d of %d", n, size)
			}
			want = want * (n + 1) % p
		}
	}
}

// A Modulus changes method as it goes, so each row is also asked of a fresh one.
func TestAnyModulusAgainstPascal(t *testing.T) {
	g, z := fuzz.NewGenerator(1), new(big.Int)
	moduli := []*big.Int{factorial(30), testkit.Fields()[1], big.NewInt(998244353), new(big.Int).Lsh(big.NewInt(15), 100)}
	for m := range int64(20 + testkit.Rounds(60)) {
		moduli = append(moduli, big.NewInt(m+1), g.Modulus(g.Width(200)))
	}
	for _, m := range moduli {
		prepared := testkit.Must(binomial.New(m))
		for n, row := range pascal(70) {
			for k, ways := range row {
				n, k := testkit.Big(n), big.NewInt(int64(k))
				testkit.Expect(t, "Choose", z, prepared.Choose(t.Context(), z, n, k), mod(ways, m), n, k, m)
				if g.IntN(10) == 0 {
					testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, n, k, m), mod(ways, m), n, k, m)
				}
			}
		}
	}
}

func TestNegativeN(t *testing.T) {
	z, m := new(big.Int), big.NewInt(720720)
	for n := int64(-1); n > -30; n-- {
		want := big.NewInt(1)
		testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, big.NewInt(n), big.NewInt(-2), m), new(big.Int))
		for k := range int64(30) {
			testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, big.NewInt(n), big.NewInt(k), m), mod(want, m), big.NewInt(n), big.NewInt(k))
			want.Mul(want, big.NewInt(n-k)).Quo(want, big.NewInt(k+1))
		}
	}
}

func TestHugeNWithSmallK(t *testing.T) {
	g, z := fuzz.NewGenerator(2), new(big.Int)
	for range testkit.Rounds(300) {
		n, k, m := g.Number(10+g.Width(200)), int64(g.IntN(400)), g.Modulus(g.Width(1+g.IntN(130)))
		want := big.NewInt(1)
		for i := range k {
			want.Mul(want, new(big.Int).Sub(n, big.NewInt(i))).Quo(want, big.NewInt(i+1))
		}
		for _, k := range []*big.Int{big.NewInt(k), new(big.Int).Sub(n, big.NewInt(k))} {
			testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, n, k, m), mod(want, m), n, k, m)
		}
	}
}

func TestEnormousN(t *testing.T) {
	z, n := new(big.Int), new(big.Int).Lsh(big.NewInt(1), 1<<24)
	// n ends in 36, so n/2 * (n-1) ends in 0; and n = 2 mod 7, so n-2 is 0.
	for k, m := range map[int64]int64{2: 10, 3: 7} {
		testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, n, big.NewInt(k), big.NewInt(m)), new(big.Int))
	}
	testkit.Expect(t, "Big", z, binomial.Big(t.Context(), z, n, big.NewInt(2), big.NewInt(7)), big.NewInt(1))
}

// With large n and k, the methods check each other: a factor of 2^127-1 rules out
// the tables of prime powers, and Pascal's rule needs no oracle.
func TestLargeNAndK(t *testing.T) {
	g, ctx := fuzz.NewGenerator(3), t.Context()
	choose := func(m *binomial.Modulus, n, k uint64) *big.Int {
		z := new(big.Int)
		if err := m.Choose(ctx, z, testkit.Big(n), testkit.Big(k)); err != nil {
			t.Fatal(err)
		}
		return z
	}
	for _, m := range []*big.Int{big.NewInt(1 << 20), big.NewInt(720720), big.NewInt(999983), big.NewInt(531441), factorial(25).Rsh(factorial(25), 5)} {
		smooth := testkit.Must(binomial.New(m))
		rough := testkit.Must(binomial.New(new(big.Int).Sub(new(big.Int).Lsh(m, 127), m)))
		nonzero := 0
		for range testkit.Rounds(2000) + 200 {
			n := g.Number(64).Uint64()
			k := 1 + g.Number(1+g.IntN(62)).Uint64()&n
			sum := new(big.Int).Add(choose(smooth, n-1, k-1), choose(smooth, n-1, k))
			testkit.Expect(t, "Pascal's rule", choose(smooth, n, k), nil, mod(sum, m), testkit.Big(n), testkit.Big(k), m)
			nonzero += mod(sum, m).Sign()
		}
		if nonzero == 0 {
			t.Errorf("every coefficient mod %v is 0", m)
		}
		for range testkit.Rounds(20) {
			n := uint64(g.IntN(3_000_000))
			k := uint64(g.IntN(int(n)))
			testkit.Expect(t, "two methods", choose(smooth, n, k), nil, mod(choose(rough, n, k), m), testkit.Big(n), testkit.Big(k), m)
		}
	}
	// C(ap+b, cp+d) = C(a, c) * C(b, d) for a prime too large for a table.
	const p = 1_000_000_007
	if got := testkit.Must(binomial.Uint64(ctx, 500_000_000*p+10, 2*p+3, p)); got != 500_000_000*499_999_999/2%p*120%p {
		t.Errorf("Lucas: got %d", got)
	}
}

func TestRefusals(t *testing.T) {
	ctx := t.Context()
	_, errHard := binomial.Uint64(ctx, 1e18, 5e17, 1<<61-1)
	_, errLarge := binomial.NewTable64(ctx, 1<<40, 1<<61-1)
	table := testkit.Must(binomial.NewTable64(ctx, 10, 7))
	_, errSum := table.Multinomial(1<<63, 1<<63)
	_, errCatalan := table.Catalan(1 << 63)
	_, errPast := testkit.Must(binomial.NewTable64(ctx, 3, 7)).Choose(4, 1)
	for i, err := range []error{errHard, errLarge, errSum, errCatalan, errPast} {
		if !errors.Is(err, binomial.ErrLimit) {
			t.Errorf("call %d: error %v", i, err)
		}
	}
	if _, err := binomial.NewTable64(ctx, 10, 1001); !errors.Is(err, prime.ErrNotPrime) {
		t.Errorf("a table mod 1001: error %v", err)
	}
	stopped, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := binomial.Uint64(stopped, 1e8, 5e7, 1<<41); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped context: error %v", err)
	}
}
