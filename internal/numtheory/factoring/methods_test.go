package factoring

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/word"
)

func times(xs ...*big.Int) *big.Int {
	z := big.NewInt(1)
	for _, x := range xs {
		z.Mul(z, x)
	}
	return z
}

// nextPrime returns the first prime of first, first+step and so on.
func nextPrime(first, step *big.Int) *big.Int {
	p := new(big.Int).Set(first)
	for !p.ProbablyPrime(0) {
		p.Add(p, step)
	}
	return p
}

func primeAbove(bits int) *big.Int {
	return nextPrime(new(big.Int).SetBit(big.NewInt(1), bits, 1), big.NewInt(2))
}

func TestChainsMakeTheirPrimes(t *testing.T) {
	for p := range primality.UpTo(levels[len(levels)-1].b1) {
		if p == 2 || p > 20_000 && p%4096 != 1 {
			continue
		}
		a, b := uint64(2), uint64(1)
		for steps := chainFor(p); steps > 1; steps >>= 1 {
			if steps&1 == 1 {
				a, b = b, a
			}
			b += a
		}
		if a+b != p {
			t.Fatalf("the chain for %d makes %d", p, a+b)
		}
	}
}

// largestPrimes returns the largest prime in the order of the point of a curve modulo p, and the
// largest prime power beside it. It counts the points, so it shares nothing with the method.
func largestPrimes(p, sigma int64) (largest, next int64) {
	m, isSquare := big.NewInt(p), make([]bool, p)
	over := func(x, y int64) int64 { return x % p * new(big.Int).ModInverse(big.NewInt(y%p), m).Int64() % p }
	for x := range p {
		isSquare[x*x%p] = true
	}
	u, v := sigma*sigma-5, 4*sigma
	gap := (v - u + p) % p
	a := (over(gap*gap%p*gap%p*(3*u+v), 4*u*u*u%p*v) + p - 2) % p
	side := func(x int64) int64 { return ((x+a)*x%p*x + x) % p }
	order, twist := int64(1), isSquare[side(over(u*u*u, v*v*v))]
	for x := range p {
		if y := side(x); y == 0 {
			order++
		} else if isSquare[y] == twist {
			order += 2
		}
	}
	primes := AppendWord(nil, uint64(order))
	for i, power := 0, int64(1); i < len(primes)-1; i++ {
		if i == 0 || primes[i] != primes[i-1] {
			power = 1
		}
		power *= int64(primes[i])
		next = max(next, power)
	}
	return int64(primes[len(primes)-1]), next
}

// A fault in a stage would only make the method slower. So this knows which curves must succeed.
func TestCurvesFindWhatTheOrdersPromise(t *testing.T) {
	bySecondStage := 0
	for b1, b2 := range map[int64]uint64{120: 30_000, 320: 100_000, 1160: 400_000} { // one for each stride
		plan, p := newPlan(uint64(b1), b2, nil), nextPrime(big.NewInt(600_001+b1), big.NewInt(2))
		for _, bits := range []int{60, 83, 133, 134, 135, 238, 900} { // on both sides of the lanes' spare bits
			if testing.Short() && bits > 135 {
				break
			}
			n := times(p, primeAbove(bits))
			c := curves{Lanes: oddmod.NewLanes(n, nil), n: n}
			c.s, c.t, c.u, c.v = c.Take(1), c.Take(1), c.Take(1), c.Take(1)
			q, _ := c.start(uint64(bits % 16))
			q = c.firstStage(q, plan)
			first := c.Ints(q.z)
			for lane, second := range c.Ints(c.secondStage(q, plan)) {
				if testing.Short() && lane > 1 {
					break
				}
				largest, next := largestPrimes(p.Int64(), int64(firstSigma+bits%16+lane))
				byFirst, bySecond := first[lane].Mod(first[lane], p).Sign() == 0, second.Mod(second, p).Sign() == 0
				switch {
				case next > b1 || largest > int64(b2) || largest == next:
				case largest <= b1 && largest*largest > b1 && !byFirst, largest > b1 && !bySecond:
					t.Errorf("modulo %v, lane %d misses an order with %d and %d", n, lane, largest, next)
				case !byFirst:
					bySecondStage++
				}
			}
			c.Close()
		}
	}
	if bySecondStage < 3 {
		t.Errorf("the second stage was needed only %d times", bySecondStage)
	}
}

func TestWordCurvesFindWhatTheOrdersPromise(t *testing.T) {
	if testing.Short() {
		t.Skip("counting points is slow under an emulator")
	}
	const p, b1 = 600_011, 47
	f, level, bySecondStage := oddmod.NewWord(p*(1<<44+7)), wordLevels()[1], 0
	for sigma := int64(firstSigma); sigma < firstSigma+maxWordCurves; sigma++ {
		largest, next := largestPrimes(p, sigma)
		if next > b1 || largest <= b1 || largest > int64(level.giants*wordStride) {
			continue
		}
		if bySecondStage++; tryWordCurve(f, word.MulMod(f.Unit, f.Unit, f.M), uint64(sigma), level) != p {
			t.Errorf("the curve %d misses an order with %d and %d", sigma, largest, next)
		}
	}
	if bySecondStage < 10 {
		t.Errorf("only %d curves were tried", bySecondStage)
	}
}

func TestWordsOfEveryShape(t *testing.T) {
	random, room := rand.New(rand.NewPCG(3, 4)), make([]uint64, 0, 63)
	for round := range testkit.Rounds(3000) {
		var want []uint64
		n := uint64(1)
		for left := 64 - round%24; left >= 9; {
			size := min(left, []int{9, 12, 16, 21, 26, 32, left / 2, left / 3}[random.IntN(8)])
			p := primeOf(random, max(size, 9))
			for ; left >= bits.Len64(p) && (len(want) == 0 || want[len(want)-1] != p || random.IntN(4) == 0); left -= bits.Len64(p) {
				want, n = append(want, p), n*p
			}
		}
		slices.Sort(want)
		if !slices.Equal(AppendWord(room, n), want) {
			t.Fatalf("%d: got %v, want %v", n, AppendWord(nil, n), want)
		}
	}
}

func TestClosePrimes(t *testing.T) {
	p := primeAbove(200)
	q := nextPrime(new(big.Int).SetBit(p, 106, 1), big.NewInt(2)) // 2^(2*106-200)/8 steps
	if d := splitClose(times(p, q), 600); d == nil || d.Cmp(p) != 0 {
		t.Errorf("got %v", d)
	}
	if d := splitClose(times(p, q), 400); d != nil {
		t.Errorf("with too few steps, got %v", d)
	}
}

func TestSmoothPrimes(t *testing.T) {
	smooth := func(primes ...int64) *big.Int {
		even := big.NewInt(1 << 40)
		for _, p := range primes {
			even.Mul(even, big.NewInt(p))
		}
		return nextPrime(new(big.Int).SetBit(even, 0, 1), even)
	}
	p := smooth(3*3*3*3, 7919, 9973)
	for name, q := range map[string]*big.Int{"beside a hard prime": primeAbove(190), "in the same gcd": smooth(9967), "with the same last prime": smooth(5, 9973)} {
		var s smoothSearch
		n := times(p, q)
		if d := s.extend(n, 5000, nil); d != nil {
			t.Errorf("%s: %v below its bound", name, d)
		}
		if d := cmp.Or(s.extend(n, 10_000, nil), s.extend(n, 10_000, nil)); d == nil || d.Cmp(p) != 0 && d.Cmp(q) != 0 {
			t.Errorf("%s: got %v", name, d)
		}
	}
}

func TestFactorsIgnoreTheCountOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 4 + testkit.Rounds(20) {
		var want []*big.Int
		for range 2 + random.IntN(8) {
			p := new(big.Int).SetUint64(primeOf(random, 17+random.IntN(1+round)))
			want = append(want, slices.Repeat([]*big.Int{p}, 1+random.IntN(5)/3)...)
		}
		want = append(want, primeAbove(41+9*round))
		slices.SortFunc(want, (*big.Int).Cmp)
		runtime.GOMAXPROCS(1 + round%4)
		got, rest, err := Factor(t.Context(), times(want...), Goal{})
		if err != nil || rest.BitLen() != 1 || !slices.EqualFunc(got, want, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("got %v, the rest %v and the error %v, want %v", got, rest, err, want)
		}
	}
}

func TestGoalsEndTheSearch(t *testing.T) {
	small, hard := big.NewInt(1<<31-1), times(primeAbove(150), primeAbove(190))
	for name, goal := range map[string]Goal{
		"MaxBits": {MaxBits: 40},
		"Enough":  {Enough: func(rest *big.Int) bool { return rest.Cmp(hard) == 0 }},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = Watch(ctx, func(p Progress) {
			if p.Bits > 40 {
				cancel()
			}
		})
		if primes, rest, err := Factor(ctx, times(small, hard), goal); err != nil || len(primes) != 1 || rest.Cmp(hard) != 0 {
			t.Errorf("%s: got %v, the rest %v and the error %v", name, primes, rest, err)
		}
		cancel()
	}
}
