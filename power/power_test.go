package power_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/power"
)

func TestAnyOperation(t *testing.T) {
	concat := func(a, b string) string { return a + b }
	for k := range 70 {
		want := strings.Repeat("ab", k)
		monoid, _ := power.Monoid("ab", uint64(k), "", concat)
		semigroup, err := power.Semigroup("ab", uint64(k), concat)
		if monoid != want || semigroup != want || (err != nil) != (k == 0) {
			t.Errorf("%d: got %q and %q, error %v", k, monoid, semigroup, err)
		}
	}
	if _, err := power.MonoidBig("ab", big.NewInt(-1), "", concat); err == nil {
		t.Error("a negative exponent is no error")
	}
}

func checkInt[T int8 | uint8 | int64 | uint64](t *testing.T, x T, least, most *big.Int) {
	base, _ := new(big.Int).SetString(fmt.Sprint(x), 10)
	for k := range int64(70) {
		want := new(big.Int).Exp(base, big.NewInt(k), nil)
		got, err := power.Int(x, uint64(k))
		if fits := want.Cmp(least) >= 0 && want.Cmp(most) <= 0; fits == errors.Is(err, power.ErrOverflow) || fits && fmt.Sprint(got) != want.String() {
			t.Fatalf("%T: %d^%d: got %d, error %v", x, x, k, got, err)
		}
	}
}

func TestInt(t *testing.T) {
	for x := range 256 {
		checkInt(t, int8(x), big.NewInt(-128), big.NewInt(127))
		checkInt(t, uint8(x), new(big.Int), big.NewInt(255))
		for _, wide := range []int64{int64(int8(x)), 1<<32 - int64(x), -1<<21 + int64(x), math.MinInt64 + int64(x)} {
			checkInt(t, wide, big.NewInt(math.MinInt64), big.NewInt(math.MaxInt64))
			checkInt(t, uint64(wide), new(big.Int), testkit.Big(math.MaxUint64))
		}
	}
}

func square[T any](n int, entry func(i, j int) T) (rows [][]T) {
	for i := range n {
		rows = append(rows, nil)
		for j := range n {
			rows[i] = append(rows[i], entry(i, j))
		}
	}
	return rows
}

func multiply(a, b [][]*big.Int, m *big.Int) [][]*big.Int {
	return square(len(a), func(i, j int) *big.Int {
		sum := new(big.Int)
		for k := range a {
			sum.Add(sum, testkit.Mul(a[i][k], b[k][j], m))
		}
		return sum.Mod(sum, m)
	})
}

func determinant(a [][]*big.Int) *big.Int {
	if len(a) == 0 {
		return big.NewInt(1)
	}
	sum := new(big.Int)
	for c := range slices.Backward(a) {
		minor := square(len(a)-1, func(i, j int) *big.Int { return slices.Delete(slices.Clone(a[i+1]), c, c+1)[j] })
		sum.Sub(new(big.Int).Mul(a[0][c], determinant(minor)), sum)
	}
	return sum
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func TestMatrixAgainstRepetition(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(300) {
		m, n := g.Modulus(g.Width(130)), g.IntN(5)+g.IntN(2)*g.IntN(15)
		a := square(n, func(_, _ int) *big.Int { return g.Operand(m) })
		identity := square(n, func(i, j int) *big.Int { return testkit.Exp(new(big.Int), big.NewInt(int64(i^j)), m) })
		want := identity
		for k := range int64(7) {
			same(t, "power", testkit.Must(power.Matrix(t.Context(), a, big.NewInt(k), m)), want)
			if k == 3 && n < 6 {
				inverted, err := power.Matrix(t.Context(), a, big.NewInt(-k), m)
				same(t, "singular", errors.Is(err, inverse.ErrNoInverse), testkit.Inverse(determinant(a), m) == nil)
				if err == nil {
					same(t, "inverse", multiply(inverted, want, m), identity)
				}
			}
			want = multiply(want, a, m)
		}
	}
}

func TestMatrixVectors(t *testing.T) {
	for _, r := range testkit.Vectors(t, "matpow.*") {
		n := int(r.Int(0).Int64())
		at := func(first int) [][]*big.Int {
			return square(n, func(i, j int) *big.Int { return r.Int(first + i*n + j) })
		}
		same(t, r.Where, testkit.Must(power.Matrix(t.Context(), at(3), r.Int(1), r.Int(2))), at(3+n*n))
	}
}

func TestFibonacci(t *testing.T) {
	g, z := fuzz.NewGenerator(2), new(big.Int)
	for _, r := range testkit.Cases(t, "fib") {
		testkit.Expect(t, r.Where, z, power.Fibonacci(t.Context(), z, r.Int(0), r.Int(1)), r.Int(2))
	}
	for range testkit.Rounds(100) {
		m, a, b := g.Modulus(g.Width(700)), new(big.Int), big.NewInt(1)
		for range 100 {
			a, b = b.Sub(b, a), a
		}
		for n := int64(-100); n < 100; n++ {
			testkit.Expect(t, "Fibonacci", z, power.Fibonacci(t.Context(), z, big.NewInt(n), m), new(big.Int).Mod(a, m), big.NewInt(n), m)
			a, b = b, a.Add(a, b)
		}
	}
}

func TestRecurrence(t *testing.T) {
	g, z := fuzz.NewGenerator(3), new(big.Int)
	for range testkit.Rounds(100) {
		m, d := g.Modulus(g.Width(130)), 1+g.IntN(20)
		var coefficients, terms []*big.Int
		for range d {
			coefficients, terms = append(coefficients, g.Operand(m)), append(terms, g.Operand(m))
		}
		for k := range 50 {
			next := new(big.Int)
			for j, c := range coefficients {
				next.Add(next, testkit.Mul(c, terms[len(terms)-1-j], m))
			}
			terms = append(terms, next)
			err := power.Recurrence(t.Context(), z, coefficients, terms[:d], big.NewInt(int64(k)), m)
			testkit.Expect(t, "Recurrence", z, err, new(big.Int).Mod(terms[k], m), m)
		}
	}
	for _, r := range testkit.Vectors(t, "linrec.*") {
		d := int(r.Int(0).Int64())
		testkit.Expect(t, r.Where, z, power.Recurrence(t.Context(), z, r.Ints(3+d, 3+2*d), r.Ints(3, 3+d), r.Int(1), r.Int(2)), r.Int(-1))
	}
}

func TestWalksAgainstEnumeration(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(500) {
		n, k := 1+g.IntN(4), g.IntN(6)
		edges := make([]power.Edge, g.IntN(8))
		for i := range edges {
			edges[i] = power.Edge{From: g.IntN(n), To: g.IntN(n), Weight: int64(g.IntN(20) - 10)}
		}
		counts, lightest := square(n, func(_, _ int) int { return 0 }), square(n, func(_, _ int) power.Walk { return power.Walk{} })
		var walk func(start, at, left int, weight int64)
		walk = func(start, at, left int, weight int64) {
			if best := &lightest[start][at]; left == 0 {
				if counts[start][at] = (counts[start][at] + 1) % 97; !best.Exists || weight < best.Weight {
					*best = power.Walk{Weight: weight, Exists: true}
				}
				return
			}
			for _, e := range edges {
				if e.From == at {
					walk(start, e.To, left-1, weight+e.Weight)
				}
			}
		}
		for start := range n {
			walk(start, start, k, 0)
		}
		same(t, "Walks", fmt.Sprint(testkit.Must(power.Walks(t.Context(), n, edges, big.NewInt(int64(k)), big.NewInt(97)))), fmt.Sprint(counts))
		same(t, "LightestWalks", testkit.Must(power.LightestWalks(t.Context(), n, edges, uint64(k))), lightest)
	}
}

func TestOnlyResultsOverflow(t *testing.T) {
	const most = math.MaxInt64
	ring := []power.Edge{{To: 1, Weight: most}, {From: 1, To: 2, Weight: most}, {From: 2, To: 3, Weight: -most}, {From: 3, Weight: -most}}
	same(t, "around", testkit.Must(power.LightestWalks(t.Context(), 4, ring, 1<<63))[1][1], power.Walk{Exists: true})
	for _, edges := range [][]power.Edge{ring, {{Weight: math.MinInt64}}} {
		_, err := power.LightestWalks(t.Context(), 4, edges, 1<<64-2)
		same(t, "overflow", errors.Is(err, power.ErrOverflow), true)
	}
}

func TestPermutationAgainstRepetition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 30 {
		p, want := random.Perm(n), slices.Sorted(slices.Values(random.Perm(n)))
		for k := range int64(40) {
			same(t, "forward", testkit.Must(power.Permutation(p, big.NewInt(k))), want)
			wrapped := new(big.Int).MulRange(1, 30)
			same(t, "negative", testkit.Must(power.Permutation(p, wrapped.Sub(big.NewInt(k), wrapped))), want)
			for i, to := range want {
				want[i] = p[to]
			}
		}
	}
}

func TestAffineAgainstRepetition(t *testing.T) {
	near := func(what string, got, want [3]float64) {
		t.Helper()
		if d := math.Hypot(math.Hypot(got[0]-want[0], got[1]-want[1]), got[2]-want[2]); !(d < 1e-9) {
			t.Fatalf("%s: got %v, want %v", what, got, want)
		}
	}
	third := testkit.Must(power.Rotate(2, 2, 2, 2*math.Pi/3))
	near("a third of a turn", third.Apply([3]float64{1, 2, 3}), [3]float64{3, 1, 2})
	steps := []power.Affine{power.Translate(1, -2, 0.5), testkit.Must(power.Rotate(1, 2, 3, 0.7)), power.Scale(1.01, 0.99, -1)}
	start := [3]float64{3, 4, 5}
	point, whole := start, steps[0].Then(steps[1]).Then(steps[2])
	for k := range uint64(50) {
		near("repeat", testkit.Must(whole.Repeat(k)).Apply(start), point)
		for _, step := range steps {
			point = step.Apply(point)
		}
	}
	quarter := testkit.Must(power.Rotate(0, 0, 5, math.Pi/2))
	same(t, "exact", testkit.Must(quarter.Repeat(1<<63+1)).Apply([3]float64{1, 2, 3}), [3]float64{-2, 1, 3})
}

func TestBadArguments(t *testing.T) {
	ctx, one := t.Context(), big.NewInt(1)
	stopped, cancel := context.WithCancel(ctx)
	cancel()
	for i, err := range []error{
		errOf(power.Matrix64(ctx, [][]uint64{{1, 2}}, one, 7)), errOf(power.Matrix64(ctx, nil, one, 0)),
		errOf(power.Matrix(ctx, [][]*big.Int{{nil}}, one, one)), errOf(power.Matrix64(stopped, [][]uint64{{1}}, big.NewInt(9), 7)),
		errOf(power.Recurrence64(ctx, []uint64{1}, nil, one, 7)), errOf(power.Recurrence64(ctx, []uint64{7}, []uint64{1}, big.NewInt(-1), 7)),
		errOf(power.Walks(ctx, 2, []power.Edge{{From: 2}}, one, one)), errOf(power.LightestWalks(ctx, 1<<20, nil, 1)),
		errOf(power.Permutation([]int{0, 0}, one)), errOf(power.Permutation([]int{1}, one)), errOf(power.Permutation(nil, nil)),
		errOf(power.Rotate(0, 0, 0, 1)), errOf(power.Scale(2, 1, 1).Repeat(2000)),
		errOf(testkit.Must(power.Rotate(0, 0, 1, 1)).Repeat(1e15)), power.Fibonacci(ctx, one, nil, one),
	} {
		if err == nil {
			t.Errorf("call %d is no error", i)
		}
	}
}

func errOf[T any](_ T, err error) error { return err }

func TestRecurrenceRunsBackwards(t *testing.T) {
	g, z := fuzz.NewGenerator(9), new(big.Int)
	for range testkit.Rounds(300) {
		m, d, shift := g.Modulus(g.Width(130)), 1+g.IntN(4), 1+g.IntN(50)
		var coefficients, terms []*big.Int
		for range d {
			coefficients, terms = append(coefficients, g.Operand(m)), append(terms, g.Operand(m))
		}
		for i := d; i < d+shift; i++ {
			next := new(big.Int)
			for j, c := range coefficients {
				next.Add(next, testkit.Mul(c, terms[i-1-j], m))
			}
			terms = append(terms, next)
		}
		want, err := new(big.Int).Mod(terms[0], m), power.Recurrence(t.Context(), z, coefficients, terms[shift:], big.NewInt(int64(-shift)), m)
		if testkit.Inverse(coefficients[d-1], m) != nil {
			testkit.Expect(t, "Recurrence", z, err, want, m)
		} else if !errors.Is(err, inverse.ErrNoInverse) {
			t.Errorf("the last coefficient %v mod %v: error %v", coefficients[d-1], m, err)
		}
	}
}
