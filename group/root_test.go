package group_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
	"github.com/modarith/modarith/prime"
)

func number(x int) *big.Int { return big.NewInt(int64(x)) }

func ints(xs []*big.Int) (small []int) {
	for _, x := range xs {
		small = append(small, int(x.Int64()))
	}
	return small
}

func product(xs ...*big.Int) *big.Int {
	z := number(1)
	for _, x := range xs {
		z.Mul(z, x)
	}
	return z
}

// primeOf returns a prime of about that many bits that is 1 modulo the even number.
func primeOf(g *fuzz.Generator, bits int, even *big.Int) *big.Int {
	p := product(even, g.Number(max(bits-even.BitLen(), 1)))
	p.Add(p, number(1))
	for !p.ProbablyPrime(0) {
		p.Add(p, even)
	}
	return p
}

// smallModuli returns every modulus up to about n, and some with more structure.
func smallModuli(n int, more ...int) []int {
	if testing.Short() {
		n, more = n/3, nil
	}
	for m := 1; m <= n; m++ {
		more = append(more, m)
	}
	return more
}

func TestRootsOfEverySmallModulus(t *testing.T) {
	for _, m := range smallModuli(100, 128, 243, 256, 257, 343, 360, 625) {
		for _, k := range []int{-6, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 18, 27, 32, 49, 50, 64, m - 1, m, 720720} {
			want := make([][]int, m)
			for x := range m {
				if a := testkit.Exp(number(x), number(k), number(m)); a != nil {
					want[a.Int64()] = append(want[a.Int64()], x)
				}
			}
			for a, all := range want {
				for _, limit := range []int{1, 3, m + 1} {
					got, err := group.Roots(t.Context(), number(k), number(a-m), number(m), limit)
					if !slices.Equal(ints(got), all[:min(limit, len(all))]) || errors.Is(err, prime.ErrNoRoot) != (all == nil) {
						t.Fatalf("x^%d = %d mod %d, limit %d: got %v, error %v, want %v", k, a, m, limit, got, err, all)
					}
					if all == nil {
						break
					}
				}
			}
		}
	}
}

// The roots that come back must be distinct, as many as theory says, and hold the one put in.
func TestRootsOfLargeModuli(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(150) {
		k, count := 1+g.IntN(12), 1
		var primes []*big.Int
		for i := range 1 + g.IntN(3) {
			p := primeOf(g, 70+40*i, new(big.Int).Lsh(testkit.Exp(number(k), number(1+g.IntN(6)), number(1<<30-35)), uint(1+g.IntN(30))))
			primes, count = append(primes, slices.Repeat([]*big.Int{p}, 1+g.IntN(3))...), count*k
		}
		m := product(primes...)
		x := testkit.Exp(number(3), g.Number(2000), m)
		a := testkit.Exp(x, number(k), m)
		all := testkit.Must(group.Roots(t.Context(), number(k), a, m, 1e6, primes...))
		if _, has := slices.BinarySearchFunc(all, x, (*big.Int).Cmp); !has || len(slices.CompactFunc(slices.Clone(all), func(a, b *big.Int) bool { return a.Cmp(b) == 0 })) != count || !slices.IsSortedFunc(all, (*big.Int).Cmp) {
			t.Fatalf("x^%d = %v mod %v: %d roots, want %d with %v", k, a, primes, len(all), count, x)
		}
		testkit.Expect(t, "a power of the last", testkit.Exp(all[count-1], number(k), m), nil, a, m)
		least, err := group.Root(t.Context(), number(k), a, m, primes...)
		testkit.Expect(t, "Root", least, err, all[0], a, m)
	}
}

func TestLeastOfVeryManyRoots(t *testing.T) {
	// There are 2^24 square roots modulo 24 primes, spread over 1,000 bits, so none is below x.
	g, x := fuzz.NewGenerator(2), new(big.Int).Lsh(number(1234567), 550)
	var primes []*big.Int
	for i := range 24 {
		primes = append(primes, primeOf(g, 30+i, number(2)))
	}
	m := product(primes...)
	got, err := group.Roots(t.Context(), number(2), testkit.Mul(x, x, m), m, 2, primes...)
	if err != nil || got[0].Cmp(x) != 0 || testkit.Mul(got[1], got[1], m).Cmp(testkit.Mul(x, x, m)) != 0 {
		t.Errorf("got %v, error %v", got, err)
	}
	// Half of all numbers are roots here: those that are no squares.
	p := new(big.Int).Sub(new(big.Int).Lsh(number(1), 127), number(1))
	got, err = group.Roots(t.Context(), new(big.Int).Rsh(p, 1), number(-1), p, 2)
	if err != nil || !slices.Equal(ints(got), []int{3, 5}) {
		t.Errorf("got %v, error %v", got, err)
	}
}

func TestRootsModuloHighPowers(t *testing.T) {
	for _, p := range []int{2, 3, 7} {
		m := new(big.Int).Exp(number(p), number(700), nil)
		x := product(number(p), number(p), testkit.Exp(number(5), number(1e6+3), m))
		for _, k := range []int{2, 3, 6, 49, 81, 256} {
			a := testkit.Exp(x, number(k), m)
			root := testkit.Must(group.Root(t.Context(), number(k), a, m))
			testkit.Expect(t, "the root's power", testkit.Exp(root, number(k), m), nil, a, number(p), number(k))
		}
	}
}

func TestPlainPowerNeedsNoFactors(t *testing.T) {
	x := number(1<<30 + 3)
	got, err := group.Root(t.Context(), number(3), product(x, x, x), product(testkit.Fields()[1], testkit.Fields()[2]))
	testkit.Expect(t, "Root", got, err, x)
}

func TestWrongArguments(t *testing.T) {
	ctx, two, fifteen := t.Context(), number(2), number(15)
	second := func(_ *big.Int, err error) error { return err }
	_, errLimit := group.Roots(ctx, two, two, fifteen, 0)
	for i, c := range [][2]error{
		{errLimit, mulmod.ErrArgument},
		{second(group.Root(ctx, nil, two, fifteen)), mulmod.ErrNil},
		{second(group.Root(ctx, two, two, number(0))), mulmod.ErrModulus},
		{second(group.Root(ctx, two, two, fifteen, number(3), nil)), mulmod.ErrNil},
		{second(group.Root(ctx, two, two, fifteen, number(3))), mulmod.ErrArgument},
		{second(group.Root(ctx, two, two, fifteen, number(-3), number(-5))), prime.ErrNotPrime},
		{second(group.Log(ctx, two, two, fifteen, fifteen)), prime.ErrNotPrime},
		{second(group.Log(ctx, two, nil, fifteen)), mulmod.ErrNil},
		{second(group.Log(ctx, two, two, number(-1))), mulmod.ErrModulus},
		{second(group.LogBelow(ctx, two, two, fifteen, nil)), mulmod.ErrNil},
		{second(group.LogBelow(ctx, two, two, fifteen, number(0))), mulmod.ErrArgument},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("call %d: the error is %v, want %v", i, c[0], c[1])
		}
	}
}

// None of these moduli can be factored.
func TestRootsThatWrapAFewTimes(t *testing.T) {
	g := fuzz.NewGenerator(8)
	m := product(primeOf(g, 300, number(2)), primeOf(g, 330, number(2)), number(3*7*13))
	for _, k := range []int{2, 3, 5, 17, 210} {
		for _, wrapBits := range []int{0, 4, 17} {
			x := g.Number((m.BitLen() + wrapBits) / k)
			got, err := group.Root(t.Context(), number(k), testkit.Exp(x, number(k), m), m)
			testkit.Expect(t, "Root", got, err, x, number(k), m)
		}
	}
}
