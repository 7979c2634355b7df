//go:build !purego

package vec_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/vec"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// A unit is one of the two sets of kernels for moduli of one word.
type unit struct {
	name                    string
	ifma, present           bool
	lanes, mulBits, dotBits int
}

func forEachUnit(t *testing.T, test func(*testing.T, unit)) {
	for _, u := range []unit{
		{"IFMA", true, features.Present().Has(features.IFMA), 8, 50, 52},
		{"AVX2", false, features.Present().Has(features.AVX2), 4, 32, 32},
	} {
		t.Run(u.name, func(t *testing.T) {
			if !u.present {
				t.Skip("not on this CPU")
			}
			test(t, u)
		})
	}
}

func TestWordMulAndScale(t *testing.T) {
	forEachUnit(t, func(t *testing.T, u unit) {
		g := fuzz.NewGenerator(1)
		for round := range testkit.Rounds(1000) {
			m, n := g.Number(2+round%(u.mulBits-1)), 1+g.IntN(40)
			residue := func() uint64 { return new(big.Int).Mod(g.Operand(m), m).Uint64() }
			room := func() []uint64 { return testkit.Guarded(t, make([]uint64, n), round%2 == 0) }
			z, a, b, s := room(), room(), room(), residue()
			for i := range a {
				a[i], b[i] = residue(), residue()
			}
			// A kernel must stop at the vector that holds an operand too large for it.
			stop := min(g.IntN(2*n), n)
			if stop < n {
				a[stop] = 1 << (u.dotBits + g.IntN(64-u.dotBits))
			}
			check := func(what string, done int, factors []uint64) {
				if want := stop / u.lanes * u.lanes; done != want {
					t.Fatalf("%s of %x mod %#x did %d elements, want %d", what, a, m, done, want)
				}
				for i := range done {
					x, y := testkit.Big(a[i]), testkit.Big(factors[i])
					testkit.Expect(t, what, testkit.Big(z[i]), nil, testkit.Mul(x, y, m), x, y, m)
				}
			}
			w := vec.NewWord(m.Uint64(), u.ifma, !u.ifma)
			check("Mul", w.Mul(z, a, b), b)
			copy(z, a)
			check("Scale", w.Scale(z, z, s), slices.Repeat([]uint64{s}, n))
		}
	})
}

func TestWordDot(t *testing.T) {
	forEachUnit(t, func(t *testing.T, u unit) {
		w := vec.NewWord(3, u.ifma, !u.ifma)
		check := func(a, b []uint64, wantDone int, atStart bool) {
			sum, want := word.Sum{1}, big.NewInt(1)
			done := w.Dot(&sum, testkit.Guarded(t, a, atStart), testkit.Guarded(t, b, atStart))
			for i := range done {
				want.Add(want, new(big.Int).Mul(testkit.Big(a[i]), testkit.Big(b[i])))
			}
			if got := testkit.FromLimbs(sum[:]); done != wantDone || got.Cmp(want) != 0 {
				t.Fatalf("got %#x from %d of %d elements, want %#x from %d", got, done, len(a), want, wantDone)
			}
		}

		// The largest high halves, and the largest low halves, for more than a run.
		largest := slices.Repeat([]uint64{1<<u.dotBits - 1}, 5000)
		check(largest, largest, 4096, false)
		check(largest, slices.Repeat([]uint64{1}, 5000), 4096, false)

		g := fuzz.NewGenerator(2)
		for round := range testkit.Rounds(300) {
			n := g.IntN(40)
			a, b, stop := make([]uint64, n), make([]uint64, n), min(g.IntN(80), n)
			for i := range a {
				a[i], b[i] = g.Number(u.dotBits-g.IntN(2)).Uint64(), g.Number(u.dotBits-g.IntN(2)).Uint64()
			}
			if stop < n {
				[][]uint64{a, b}[g.IntN(2)][stop] = 1 << u.dotBits
			}
			check(a, b, stop/u.lanes*u.lanes, round%2 == 0)
		}
	})
}

func TestWideMulAndScale(t *testing.T) {
	if !features.Present().Has(features.IFMA) {
		t.Skip("no IFMA")
	}
	g, r := fuzz.NewGenerator(3), new(big.Int).Lsh(big.NewInt(1), vec.WideBits)
	for round := range testkit.Rounds(100) {
		m, n := g.Number(256-g.IntN(2)*g.IntN(256)), g.IntN(150)
		m.SetBit(m, 0, 1)
		if round == 0 {
			n = 4096 + 17 // more than a run
		}
		z, a, b := wideOperands(t, g, m, n, round), wideOperands(t, g, m, n, round), wideOperands(t, g, m, n, round)
		check := func(what string, done int, factor func(i int) *big.Int) {
			if done != n&^7 {
				t.Fatalf("%s did %d of %d elements", what, done, n)
			}
			for i := range done {
				x, y := a[i].ToBig(), factor(i)
				testkit.Expect(t, what, z[i].ToBig(), nil, testkit.Mul(x, y, m), x, y, m)
			}
		}
		w, s := vec.NewWide(testkit.Limbs(m, 4), testkit.Limbs(testkit.Mul(r, r, m), 4)), g.Operand(m)
		check("Mul", w.Mul(z, a, b), func(i int) *big.Int { return b[i].ToBig() })
		copy(z, a)
		check("Scale", w.Scale(z, z, testkit.U256(testkit.Mul(s, r, m))), func(int) *big.Int { return s })
	}
}

// wideOperands returns n numbers, not all below m, beside a guard page.
func wideOperands(t *testing.T, g *fuzz.Generator, m *big.Int, n, round int) []uint256.Int {
	x := testkit.Guarded(t, make([]uint256.Int, n), round%2 == 1)
	for i := range x {
		x[i] = *testkit.U256(g.Operand(m))
	}
	return x
}

func TestDotWide(t *testing.T) {
	if !features.Present().Has(features.IFMA) {
		t.Skip("no IFMA")
	}
	check := func(a, b []uint256.Int) {
		sum, want := [10]uint64{1}, big.NewInt(1)
		done := vec.DotWide(&sum, a, b)
		for i := range done {
			want.Add(want, new(big.Int).Mul(a[i].ToBig(), b[i].ToBig()))
		}
		if got := testkit.FromLimbs(sum[:]); done != len(a)&^7 || got.Cmp(want) != 0 {
			t.Fatalf("got %#x from %d of %d elements, want %#x", got, done, len(a), want)
		}
	}

	// A digit of 2^52-2^26 times one of 2^52-2^26+1 is large in both halves. So these
	// fill the columns almost to the bound, for several runs.
	const n = 3 * 4096
	repeated := func(digit uint64) []uint256.Int {
		var x uint256.Int
		for range 5 {
			x.AddUint64(x.Lsh(&x, 52), digit)
		}
		return slices.Repeat([]uint256.Int{x}, n)
	}
	check(repeated(1<<52-1<<26), repeated(1<<52-1<<26+1))
	check(repeated(1<<52-1), repeated(1<<52-1))

	g := fuzz.NewGenerator(4)
	for round := range testkit.Rounds(100) {
		m, n := g.Number(256), g.IntN(50)
		check(wideOperands(t, g, m, n, round), wideOperands(t, g, m, n, round))
	}
}
