package inverse_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/dev/testkit/targets"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/prime"
)

// The batches, the table, Fermat and Euler have tests of their own.
var inverses = targets.Matching(fuzz.Inv, "^(Big|Uint|Modulus)")

func TestKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "inv", func(t *testing.T, r testkit.Row) { inverses.Check(t, r.Int(2), r.Int(0), r.Int(1)) })
}

func TestGCDVectors(t *testing.T) {
	for _, r := range testkit.Vectors(t, "gcd.*") {
		if x, m := r.Int(0), r.Int(1); m.Abs(m).Sign() > 0 {
			want := testkit.Inverse(x, m)
			if (want != nil) != (r.Int(2).BitLen() == 1) {
				t.Fatalf("%s: the oracle disagrees", r.Where)
			}
			inverses.Check(t, want, x, m)
		}
	}
}

// Random inputs leave a quarter of the constant-time inverse's steps idle. These need nearly all.
func TestSlowDivsteps(t *testing.T) {
	constTime := targets.Matching(fuzz.Inv, "ConstTime")
	for _, r := range testkit.SlowDivsteps() {
		m, x := r.Int(1), r.Int(2)
		constTime.Check(t, testkit.Inverse(x, m), x, m)
	}
}

func TestRandom(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for _, bits := range []int{64, 256, 600, 4200} {
		for range testkit.Rounds(1000000 / (bits + 100)) {
			m := g.Modulus(g.Width(bits))
			x := g.Operand(m)
			inverses.Check(t, testkit.Inverse(x, m), x, m)
		}
	}
	for _, m := range testkit.Fields() {
		for range testkit.Rounds(100) {
			x := g.Operand(m)
			inverses.Check(t, testkit.Inverse(x, m), x, m)
		}
	}
}

// Quotients near 2^31, 2^33 and 2^64 lie where Lehmer's steps start to fail.
func TestChosenQuotients(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(20000) {
		m, x := big.NewInt(int64(1+g.IntN(2))), new(big.Int)
		for range 1 + g.IntN(30) {
			q := g.Number([]int{1, 1, 2, 3, 15, 29, 30, 31, 32, 33, 34, 63, 64, 65}[g.IntN(14)])
			m, x = x.Add(x, q.Mul(q, m)), m
		}
		z := new(big.Int)
		testkit.Expect(t, "Big", z, inverse.Big(z, x, m), testkit.Inverse(x, m), x, m)
	}
}

func TestEverySmallWord(t *testing.T) {
	for m := uint64(1); m < 400; m++ {
		for x := range m + 2 {
			z, err := inverse.Uint64(x, m)
			testkit.Expect(t, "Uint64", testkit.Big(z), err, testkit.Inverse(testkit.Big(x), testkit.Big(m)), testkit.Big(x), testkit.Big(m))
		}
	}
}

func TestTopOfEveryWordLength(t *testing.T) {
	for length := 4; length <= 64; length++ {
		for i := range uint64(16) {
			m := ^uint64(0)>>(64-length) - i/4
			for _, x := range []uint64{m - i%4, m/2 + i%4, i} {
				inverses.Check(t, testkit.Inverse(testkit.Big(x), testkit.Big(m)), testkit.Big(x), testkit.Big(m))
			}
		}
	}
}

func TestFermatNamesAComposite(t *testing.T) {
	if _, err := testkit.Must(inverse.New64(15)).InverseFermat(7); !errors.Is(err, prime.ErrNotPrime) {
		t.Errorf("got the error %v", err)
	}
}

func TestFermatAndEulerAreNeverWrong(t *testing.T) {
	for m := uint64(1); m < 60; m++ {
		word, fixed, wide := testkit.Must(inverse.New64(m)), testkit.Must(inverse.New256(uint256.NewInt(m))), testkit.Must(inverse.New(testkit.Big(m)))
		var phi uint64
		for x := range m {
			if _, err := word.Inverse(x); err == nil {
				phi++
			}
		}
		for x := range m + 1 {
			want := testkit.Inverse(testkit.Big(x), testkit.Big(m))
			check := func(claimIsTrue bool, got *big.Int, err error) {
				t.Helper()
				if err == nil || claimIsTrue || want == nil {
					testkit.Expect(t, "inverse", got, err, want, testkit.Big(x), testkit.Big(m))
				}
				if errors.Is(err, inverse.ErrNoInverse) != (want == nil) {
					t.Fatalf("%d mod %d: error %v", x, m, err)
				}
			}
			z, z256 := new(big.Int), new(uint256.Int)
			z64, err := word.InverseFermat(x)
			check(phi == m-1, testkit.Big(z64), err)
			err = fixed.InverseFermat(z256, uint256.NewInt(x))
			check(phi == m-1, z256.ToBig(), err)
			check(phi == m-1, z, wide.InverseFermat(z, testkit.Big(x)))
			for _, claim := range []uint64{phi, phi + 1, 1} {
				z64, err := word.InverseEuler(x, claim)
				check(claim == phi, testkit.Big(z64), err)
				err = fixed.InverseEuler(z256, uint256.NewInt(x), uint256.NewInt(claim))
				check(claim == phi, z256.ToBig(), err)
				check(claim == phi, z, wide.InverseEuler(z, testkit.Big(x), testkit.Big(claim)))
			}
		}
	}
}

func checkBatch[T any](t *testing.T, xs []*big.Int, m *big.Int, from func(*big.Int) T, to func(T) *big.Int, run func([]T) error) {
	t.Helper()
	var batch []T
	for _, x := range xs {
		batch = append(batch, from(x))
	}
	first := slices.IndexFunc(xs, func(x *big.Int) bool { return testkit.Inverse(x, m) == nil })
	err := run(batch)
	var e *inverse.NoInverseError
	if ok := errors.As(err, &e); ok != (first >= 0) ||
		ok && (e.Index != first || e.GCD.Cmp(new(big.Int).GCD(nil, nil, xs[first], m)) != 0) {
		t.Fatalf("%#x mod %#x: error %v, want index %d", xs, m, err, first)
	}
	for i, want := range xs {
		if first < 0 {
			want = testkit.Inverse(want, m)
		}
		testkit.Expect(t, "InverseBatch", to(batch[i]), nil, want, xs[i], m)
	}
}

func TestBatch(t *testing.T) {
	g := fuzz.NewGenerator(3)
	clone := func(x *big.Int) *big.Int { return new(big.Int).Set(x) }
	for range testkit.Rounds(3000) {
		width := []int{64, 256, 2200}[g.IntN(3)]
		m := g.Modulus(g.Width(width))
		var xs []*big.Int
		for range g.IntN(20) {
			if x := g.Operand(m); (width > 256 || testkit.Fit(width, x)) && (testkit.Inverse(x, m) != nil || g.IntN(10) == 0) {
				xs = append(xs, x)
			}
		}
		paths := testkit.Serving(m, fastpath.Select)
		force := inverse.WithPath(paths[g.IntN(2)*g.IntN(len(paths))])
		checkBatch(t, xs, m, clone, clone, testkit.Must(inverse.New(m, force)).InverseBatch)
		if width <= 256 {
			checkBatch(t, xs, m, func(x *big.Int) uint256.Int { return *testkit.U256(x) },
				func(x uint256.Int) *big.Int { return x.ToBig() }, testkit.Must(inverse.New256(testkit.U256(m), force)).InverseBatch)
		}
		if width <= 64 {
			checkBatch(t, xs, m, (*big.Int).Uint64, testkit.Big, testkit.Must(inverse.New64(m.Uint64(), force)).InverseBatch)
		}
	}
}

func TestTable(t *testing.T) {
	for _, m := range []uint64{1, 2, 3, 4, 7, 49, 97, 101 * 103, 998244353, 1<<64 - 59, 1<<64 - 1} {
		for _, n := range []int{0, 1, 2, 3, 7, 8, 97, 98, 101, 102, 300} {
			table, first := slices.Repeat([]uint64{42}, n), -1
			want := make([]uint64, n)
			for i := n - 1; i > 0; i-- {
				var err error
				if want[i], err = inverse.Uint64(uint64(i), m); err != nil {
					first = i
				}
			}
			if first >= 0 {
				want = slices.Clone(table)
			}
			err := testkit.Must(inverse.New64(m)).InverseTable(table)
			var e *inverse.NoInverseError
			if ok := errors.As(err, &e); ok != (first >= 0) || ok && e.Index != first || !slices.Equal(table, want) {
				t.Fatalf("%d entries mod %d: got %v, error %v", n, m, table, err)
			}
		}
	}
}

func TestNoAllocation(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(500) {
		m := g.Modulus(g.Width(256))
		x, m256, z := testkit.U256(g.Operand(m)), testkit.U256(m), new(big.Int)
		fixed, xBig := testkit.Must(inverse.New256(m256)), x.ToBig()
		if testkit.Inverse(xBig, m) != nil {
			testkit.NoAllocs(t, fmt.Sprintf("1/%v mod %v", x, m), func() {
				var z256 uint256.Int
				_ = errors.Join(inverse.Uint256(&z256, x, m256), fixed.Inverse(&z256, x), inverse.Big(z, xBig, m))
			})
		}
	}
}
