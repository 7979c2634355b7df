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
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// arithmetic is a prepared modulus of any kind, seen through *big.Int. It
// returns a+b, a-b, -a, a*b and a*a, on plain numbers and then through residues.
type arithmetic func(a, b *big.Int) [9]*big.Int

func arithmetic64(m *mulmod.Modulus64) arithmetic {
	return func(x, y *big.Int) (z [9]*big.Int) {
		a, b := x.Uint64(), y.Uint64()
		r, s := m.ToResidue(a), m.ToResidue(b)
		for i, v := range []uint64{
			m.Add(a, b), m.Sub(a, b), m.Neg(a), m.Mul(a, b), m.Square(a),
			m.FromResidue(m.AddResidue(r, s)), m.FromResidue(m.SubResidue(r, s)),
			m.FromResidue(m.MulResidue(r, s)), m.FromResidue(m.SquareResidue(r)),
		} {
			z[i] = testkit.Big(v)
		}
		return z
	}
}

type pointerModulus[N, R any] interface {
	Add(z, a, b *N)
	Sub(z, a, b *N)
	Mul(z, a, b *N)
	Neg(z, a *N)
	Square(z, a *N)
	ToResidue(z *R, a *N)
	FromResidue(z *N, a *R)
	AddResidue(z, a, b *R)
	SubResidue(z, a, b *R)
	MulResidue(z, a, b *R)
	SquareResidue(z, a *R)
}

// arithmeticInPlace writes each result over an operand, the first or the second.
func arithmeticInPlace[N, R any](m pointerModulus[N, R], from func(*big.Int) *N, to func(*N) *big.Int) arithmetic {
	return func(x, y *big.Int) (z [9]*big.Int) {
		over := x.Bit(1)
		for i, op := range []func(z, a, b *N){
			m.Add, m.Sub, func(z, a, _ *N) { m.Neg(z, a) }, m.Mul, func(z, a, _ *N) { m.Square(z, a) },
		} {
			args := [2]*N{from(x), from(y)}
			op(args[over], args[0], args[1])
			z[i] = to(args[over])
		}
		for i, op := range []func(z, a, b *R){m.AddResidue, m.SubResidue, m.MulResidue, func(z, a, _ *R) { m.SquareResidue(z, a) }} {
			args, value := [2]*R{new(R), new(R)}, new(N)
			m.ToResidue(args[0], from(x))
			m.ToResidue(args[1], from(y))
			op(args[over], args[0], args[1])
			m.FromResidue(value, args[over])
			z[5+i] = to(value)
		}
		return z
	}
}

func clone(x *big.Int) *big.Int { return new(big.Int).Set(x) }

func checkOneShots(t *testing.T, a, b, m, want *big.Int) {
	t.Helper()
	z := clone(m)
	testkit.Expect(t, "Big", z, mulmod.Big(z, a, b, z), want, a, b, m)
	if testkit.Fit(256, a, b, m) {
		for name, f := range map[string]func(z, a, b, m *uint256.Int) error{"Uint256": mulmod.Uint256, "ShiftAddUint256": mulmod.ShiftAddUint256} {
			z := testkit.U256(m)
			err := f(z, testkit.U256(a), testkit.U256(b), z)
			testkit.Expect(t, name, z.ToBig(), err, want, a, b, m)
		}
	}
	if testkit.Fit(64, a, b, m) {
		for name, f := range wordVariants {
			z, err := f(a.Uint64(), b.Uint64(), m.Uint64())
			testkit.Expect(t, name, testkit.Big(z), err, want, a, b, m)
		}
	}
}

func checkMul(t *testing.T, a, b, m, product *big.Int) {
	t.Helper()
	if checkOneShots(t, a, b, m, product); m.Sign() <= 0 {
		return
	}
	mod := func(x *big.Int) *big.Int { return x.Mod(x, m) }
	sum, difference, square := mod(new(big.Int).Add(a, b)), mod(new(big.Int).Sub(a, b)), testkit.Mul(a, a, m)
	want := [9]*big.Int{sum, difference, mod(new(big.Int).Neg(a)), product, square, sum, difference, product, square}
	for _, path := range testkit.Serving(m, fastpath.Select) {
		force := mulmod.WithPath(path)
		kinds := map[string]arithmetic{"Modulus": arithmeticInPlace(testkit.Must(mulmod.New(m, force)), clone, clone)}
		if testkit.Fit(256, a, b, m) {
			kinds["Modulus256"] = arithmeticInPlace(testkit.Must(mulmod.New256(testkit.U256(m), force)), testkit.U256, (*uint256.Int).ToBig)
		}
		if testkit.Fit(64, a, b, m) {
			kinds["Modulus64"] = arithmetic64(testkit.Must(mulmod.New64(m.Uint64(), force)))
		}
		for kind, run := range kinds {
			for i, got := range run(a, b) {
				if got.Cmp(want[i]) != 0 {
					t.Fatalf("%s on %v, operation %d of %#x and %#x mod %#x: got %#x, want %#x", kind, path, i, a, b, m, got, want[i])
				}
			}
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "mul", func(t *testing.T, r testkit.Row) { checkMul(t, r.Int(0), r.Int(1), r.Int(2), r.Int(3)) })
}

func TestRandom(t *testing.T) {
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

var wordVariants = map[string]func(a, b, m uint64) (uint64, error){
	"Uint64": mulmod.Uint64, "FloatUint64": mulmod.FloatUint64, "ShiftAddUint64": mulmod.ShiftAddUint64,
}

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
	if wide.FromResidue(z, &r); z.Int64() != 5 {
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
