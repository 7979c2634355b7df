package mulmod_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/dev/testkit/targets"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// The slice methods have tests of their own.
var (
	products    = targets.Matching(fuzz.Mul, "^(Big|Uint|Float|ShiftAdd|Modulus|Residue)")
	sums        = targets.Matching(fuzz.Add, "")
	differences = targets.Matching(fuzz.Sub, "")
)

func checkMul(t *testing.T, a, b, m, product *big.Int) {
	t.Helper()
	products.Check(t, product, a, b, m)
	if m.Sign() <= 0 {
		return
	}
	sum, difference := new(big.Int).Add(a, b), new(big.Int).Sub(a, b)
	sums.Check(t, sum.Mod(sum, m), a, b, m)
	differences.Check(t, difference.Mod(difference, m), a, b, m)
	checkUnary(t, a, m)
}

// checkUnary covers Neg, Square and SquareResidue, for which fuzz has no operation.
func checkUnary(t *testing.T, a, m *big.Int) {
	t.Helper()
	negative, square := testkit.Mul(a, big.NewInt(-1), m), testkit.Mul(a, a, m)
	for _, path := range testkit.Serving(m, fastpath.Select) {
		expect := func(kind string, got ...*big.Int) {
			if got[0].Cmp(negative) != 0 || got[1].Cmp(square) != 0 || got[2].Cmp(square) != 0 {
				t.Fatalf("%s on %v: Neg, Square and SquareResidue of %#x mod %#x give %#x", kind, path, a, m, got)
			}
		}
		force := mulmod.WithPath(path)
		x, y, z := new(big.Int).Set(a), new(big.Int).Set(a), new(big.Int).Set(a)
		unaryInPlace(testkit.Must(mulmod.New(m, force)), x, y, z)
		expect("Modulus", x, y, z)
		if testkit.Fit(256, a, m) {
			x, y, z := testkit.U256(a), testkit.U256(a), testkit.U256(a)
			unaryInPlace(testkit.Must(mulmod.New256(testkit.U256(m), force)), x, y, z)
			expect("Modulus256", x.ToBig(), y.ToBig(), z.ToBig())
		}
		if testkit.Fit(64, a, m) {
			p, x := testkit.Must(mulmod.New64(m.Uint64(), force)), a.Uint64()
			expect("Modulus64", testkit.Big(p.Neg(x)), testkit.Big(p.Square(x)), testkit.Big(p.FromResidue(p.SquareResidue(p.ToResidue(x)))))
		}
	}
}

type pointerModulus[N, R any] interface {
	Neg(z, a *N)
	Square(z, a *N)
	ToResidue(z *R, a *N)
	FromResidue(z *N, a *R)
	SquareResidue(z, a *R)
}

// unaryInPlace negates x, squares y, and squares z by way of a residue.
func unaryInPlace[N, R any](m pointerModulus[N, R], x, y, z *N) {
	var r R
	m.Neg(x, x)
	m.Square(y, y)
	m.ToResidue(&r, z)
	m.SquareResidue(&r, &r)
	m.FromResidue(z, &r)
}

func TestKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "mul", func(t *testing.T, r testkit.Row) { checkMul(t, r.Int(0), r.Int(1), r.Int(2), r.Int(3)) })
}

func TestRandom(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(1)
	check := func(m *big.Int) {
		a, b := g.Operand(m), g.Operand(m)
		checkMul(t, a, b, m, testkit.Mul(a, b, m))
	}
	for _, bits := range []int{64, 256, 1100} {
		for range testkit.Rounds(4000) {
			check(g.Modulus(g.Width(bits)))
		}
	}
	for _, bits := range testkit.Boundaries(4200) {
		check(g.Modulus(bits))
	}
	for _, field := range testkit.Fields() {
		for range testkit.Rounds(100) {
			check(field)
		}
	}
}

// checkWords calls the word functions directly, as it runs millions of times.
func checkWords(t *testing.T, prepared *mulmod.Modulus64, a, b uint64) {
	m := prepared.Value()
	hi, lo := bits.Mul64(a, b)
	want := bits.Rem64(hi, lo, m)
	float, _ := mulmod.FloatUint64(a, b, m)
	shiftAdd, _ := mulmod.ShiftAddUint64(a, b, m)
	wide, _ := mulmod.Uint64(a, b, m)
	residue := prepared.FromResidue(prepared.MulResidue(prepared.ToResidue(a), prepared.ToResidue(b)))
	for i, got := range [...]uint64{float, shiftAdd, wide, prepared.Mul(a, b), residue} {
		if got != want {
			t.Fatalf("variant %d: %d * %d mod %d: got %d, want %d", i, a, b, m, got, want)
		}
	}
}

func TestEverySmallWord(t *testing.T) {
	t.Parallel()
	for m := uint64(1); m <= uint64(60+testkit.Rounds(200)); m++ {
		prepared := testkit.Must(mulmod.New64(m))
		for a := range m + 2 {
			for b := range m + 2 {
				checkWords(t, prepared, a, b)
			}
		}
	}
}

func TestTopOfEveryWordLength(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for length := 3; length <= 64; length++ {
		top := ^uint64(0) >> (64 - length)
		for _, m := range []uint64{top, top - 1, top - 2, top/2 + 1, top/2 + 2, top - random.Uint64N(top/2)} {
			prepared := testkit.Must(mulmod.New64(m))
			for i := range uint64(64) {
				checkWords(t, prepared, m-i/8, m-i%8)
			}
			for range testkit.Rounds(2000) {
				a := random.Uint64N(m)
				checkWords(t, prepared, a, random.Uint64N(m))
				// Remainders near 0, m/4, m/2 and 3m/4 lie where the float estimate turns.
				if b, err := inverse.Uint64(a, m); err == nil {
					checkWords(t, prepared, a, prepared.Mul(b, m/4*random.Uint64N(5)+random.Uint64N(5)-2))
				}
			}
		}
	}
}

func TestNilAndZeroValues(t *testing.T) {
	wide, z := testkit.Must(mulmod.New(big.NewInt(7))), big.NewInt(1)
	fixed, z256 := testkit.Must(mulmod.New256(uint256.NewInt(7))), uint256.NewInt(1)
	wide.Mul(nil, z, z)
	wide.MulResidue(nil, nil, nil)
	wide.Sub(z, nil, z)
	fixed.Mul(nil, z256, z256)
	fixed.MulResidue(nil, nil, nil)
	fixed.Sub(z256, nil, z256)
	if z.Int64() != 6 || z256.Uint64() != 6 {
		t.Errorf("nil - 1 = %v and %v", z, z256)
	}
	var r, zero, copied mulmod.Residue
	wide.ToResidue(&r, big.NewInt(3))
	copied.Set(&r)
	wide.SubResidue(&r, &zero, &r)
	wide.MulResidue(&r, &r, &copied)
	wide.FromResidue(z, &r)
	if z.Int64() != 5 {
		t.Errorf("(0 - 3) * 3 = %v", z)
	}
	if err := errors.Join(mulmod.Big(z, nil, z, z), mulmod.Uint256(nil, z256, z256, z256)); strings.Count(err.Error(), "nil") != 2 {
		t.Errorf("nil arguments: error %v", err)
	}
}

func TestNoAllocation(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(300) {
		m, small := g.Modulus(g.Width(4200)), g.Modulus(g.Width(256))
		a, b, z := g.Operand(m), g.Operand(m), new(big.Int)
		a256, m256, xs := testkit.U256(a), testkit.U256(small), make([]uint256.Int, 20)
		wide, fixed, word := testkit.Must(mulmod.New(m)), testkit.Must(mulmod.New256(m256)), testkit.Must(mulmod.New64(m256[0]|2))
		var r mulmod.Residue
		testkit.NoAllocs(t, fmt.Sprintf("mod %#x and %#x", m, small), func() {
			var r256 mulmod.Residue256
			var z256 uint256.Int
			_ = mulmod.Big(z, a, b, m)
			wide.Mul(z, a, b)
			wide.Add(z, a, b)
			wide.ToResidue(&r, a)
			wide.SquareResidue(&r, &r)
			wide.FromResidue(z, &r)
			_ = mulmod.Uint256(&z256, a256, a256, m256)
			fixed.Mul(&z256, a256, a256)
			fixed.Sub(&z256, a256, &z256)
			fixed.ToResidue(&r256, a256)
			fixed.MulResidue(&r256, &r256, &r256)
			_ = errors.Join(fixed.MulSlices(xs, xs, xs), fixed.ScaleSlice(xs, xs, a256), fixed.Dot(&z256, xs, xs))
			_ = errors.Join(word.MulSlices(z256[:], z256[:], z256[:]), word.ScaleSlice(z256[:], z256[:], 3))
		})
	}
}
