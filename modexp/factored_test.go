package modexp_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/prime"
)

func factored(t *testing.T, m *big.Int) *modexp.Factored {
	primes, _, _ := prime.Factor(t.Context(), m)
	return testkit.Must(modexp.NewFactored(t.Context(), m, primes))
}

func TestReductionOnEverySmallCase(t *testing.T) {
	t.Parallel()
	z, short := new(big.Int), new(big.Int)
	for modulus := int64(1); modulus <= int64(33+testkit.Rounds(100)); modulus++ {
		m, longest := big.NewInt(modulus), 2*modulus+8
		f := factored(t, m)
		// powers[x][k] is x^k, and inverses[x] is nil if there is none.
		powers, inverses := make([][]*big.Int, modulus), make([]*big.Int, modulus)
		for x := range modulus {
			inverses[x] = testkit.Inverse(big.NewInt(x), m)
			for k, power := int64(0), 1%modulus; k <= longest; k, power = k+1, power*x%modulus {
				powers[x] = append(powers[x], big.NewInt(power))
			}
		}
		for k := -modulus - 8; k <= longest; k++ {
			e := big.NewInt(k)
			decimal := e.String()
			if err := f.ReduceExponent(short, e); err != nil || short.CmpAbs(m) > 0 {
				t.Fatalf("%v mod %v reduces to %v, error %v", e, m, short, err)
			}
			for base := range modulus {
				var want *big.Int
				if k >= 0 {
					want = powers[base][k]
				} else if inverses[base] != nil {
					want = powers[inverses[base].Int64()][-k]
				}
				x := big.NewInt(base)
				testkit.Expect(t, "Exp", z, f.Exp(z, x, e), want, x, e, m)
				testkit.Expect(t, "ExpDecimal", z, f.ExpDecimal(z, x, decimal), want, x, e, m)
				testkit.Expect(t, "ReduceExponent", z, modexp.Big(z, x, short, m), want, x, e, m)
			}
		}
	}
}

func randomPrime(t *testing.T, g *fuzz.Generator, bits int) *big.Int {
	return testkit.Must(prime.Random(t.Context(), bytes.NewReader(g.Number(bits+8).Bytes()), max(bits, 2)))
}

func TestFactoredPrimePowers(t *testing.T) {
	g := fuzz.NewGenerator(10)
	for range testkit.Rounds(300) {
		var primes []*big.Int
		m := big.NewInt(1)
		for range 1 + g.IntN(4) {
			p := randomPrime(t, g, g.Width(200))
			if g.IntN(5) == 0 {
				p.SetInt64(2)
			}
			for range 1 + g.IntN(3) {
				primes, m = append(primes, p), m.Mul(m, p)
			}
		}
		f := testkit.Must(modexp.NewFactored(t.Context(), m, primes))
		x, e := g.Operand(m), g.Exponent(2*m.BitLen())
		if g.IntN(2) == 0 { // a base that is no unit, and an exponent near a multiple of the period
			x.Mul(x, primes[0])
			e.Mul(e, new(big.Int).Sub(primes[0], big.NewInt(1))).Mul(e, primes[0]).Add(e, big.NewInt(int64(g.IntN(3))))
		}
		want, z := testkit.Exp(x, e, m), new(big.Int).Set(x)
		testkit.Expect(t, "Exp", z, f.Exp(z, z, e), want, x, e, m)
		testkit.Expect(t, "ExpDecimal", z, f.ExpDecimal(z, x, e.String()), want, x, e, m)
	}
}

func TestLongExponentOnAWord(t *testing.T) {
	g, z := fuzz.NewGenerator(11), new(big.Int)
	for range testkit.Rounds(100) {
		m := g.Modulus(g.Width(64))
		x, e := g.Operand(m), g.Number(2100+3<<(m.BitLen()/4))
		want := new(big.Int).Exp(new(big.Int).Mod(x, m), e, m)
		testkit.Expect(t, "Big", z, modexp.Big(z, x, e, m), want, x, m)
		testkit.Expect(t, "Exp", z, testkit.Must(modexp.New(m)).Exp(z, x, e), want, x, m)
	}
}

func ints(xs ...int64) (bigs []*big.Int) {
	for _, x := range xs {
		bigs = append(bigs, big.NewInt(x))
	}
	return bigs
}

func TestFalseClaims(t *testing.T) {
	for _, claim := range [][]*big.Int{ints(2, 3), ints(4, 3), ints(1, 2, 2, 3), ints(-2, -2, 3), ints(0), {nil}, nil} {
		if _, err := modexp.NewFactored(t.Context(), big.NewInt(12), claim); err == nil {
			t.Errorf("12 = %v is accepted", claim)
		}
	}
	for _, text := range []string{"", "-", "1e9", "+-1", "1 2", "12345678901234567890+1"} {
		if err := factored(t, big.NewInt(12)).ExpDecimal(new(big.Int), big.NewInt(5), text); err == nil {
			t.Errorf("the exponent %q is accepted", text)
		}
	}
	for _, primes := range [][][]byte{nil, {{7}, {7}}, {{7}, {2}}, {{7}, {1}}, {{7}, {15}}, {{0x01, 0x55}, {7}}} {
		if _, err := modexp.NewCRTConstTime(primes); err == nil {
			t.Errorf("the primes %v are accepted", primes)
		}
	}
}

func TestTowerKnownAnswers(t *testing.T) {
	z := new(big.Int)
	for _, r := range testkit.Cases(t, "tower") {
		testkit.Expect(t, r.Where, z, modexp.Tower(t.Context(), z, r.Ints(0, len(r.Fields)-2), r.Int(-2)), r.Int(-1))
	}
	// The last digits of Graham's number.
	testkit.Expect(t, "Graham", z, modexp.Tetrate(t.Context(), z, big.NewInt(3), big.NewInt(1<<62), big.NewInt(1e10)), big.NewInt(2464195387))
	// These need no factors of the modulus.
	hard := new(big.Int).Mul(testkit.Fields()[0], testkit.Fields()[1])
	testkit.Expect(t, "3^2^40000", z, modexp.Tower(t.Context(), z, ints(3, 2, 40000), hard), new(big.Int).Exp(big.NewInt(3), new(big.Int).Lsh(big.NewInt(1), 40000), hard))
	testkit.Expect(t, "-1^9^9^9", z, modexp.Tower(t.Context(), z, ints(-1, 9, 9, 9), hard), new(big.Int).Sub(hard, big.NewInt(1)))
	for _, r := range testkit.Vectors(t, "tetration.*") {
		testkit.Expect(t, r.Where, z, modexp.Tetrate(t.Context(), z, r.Int(0), r.Int(1), r.Int(2)), r.Int(3))
	}
}

// naiveTower finds where the powers of a[0] start to repeat by listing them.
func naiveTower(a []int64, m int64) int64 {
	if len(a) == 0 {
		return 1 % m
	}
	const huge = 1000
	exponent := int64(1)
	for _, x := range slices.Backward(a[1:]) {
		exponent = int64(min(math.Pow(float64(x), float64(exponent)), huge))
	}
	var powers []int64
	power := 1 % m
	for ; !slices.Contains(powers, power); power = (power*a[0]%m + m) % m {
		powers = append(powers, power)
	}
	start := int64(slices.Index(powers, power))
	period := int64(len(powers)) - start
	if exponent == huge {
		exponent = naiveTower(a[1:], period) + period*huge
	}
	if exponent > start {
		exponent = start + (exponent-start)%period
	}
	return powers[exponent]
}

func TestTowerAgainstListing(t *testing.T) {
	g, z := fuzz.NewGenerator(12), new(big.Int)
	for range testkit.Rounds(10000) {
		m, a := int64(1+g.IntN(300)), make([]int64, g.IntN(9))
		for i := range a {
			a[i] = int64(g.IntN(4) + g.IntN(2)*g.IntN(12))
		}
		if len(a) > 0 && g.IntN(4) == 0 {
			a[0] = -a[0]
		}
		testkit.Expect(t, fmt.Sprint(a), z, modexp.Tower(t.Context(), z, ints(a...), big.NewInt(m)), big.NewInt(naiveTower(a, m)), big.NewInt(m))
		x, height := int64(g.IntN(7)), g.IntN(40)
		err := modexp.Tetrate(t.Context(), z, big.NewInt(x), big.NewInt(int64(height)), big.NewInt(m))
		testkit.Expect(t, "Tetrate", z, err, big.NewInt(naiveTower(slices.Repeat([]int64{x}, height), m)), ints(x, int64(height), m)...)
	}
	if modexp.Tower(t.Context(), z, ints(2, 3, -1), big.NewInt(7)) == nil || modexp.Tetrate(t.Context(), z, z, big.NewInt(-1), big.NewInt(7)) == nil {
		t.Error("a negative level or height is no error")
	}
}

func TestSolveCRTBySearch(t *testing.T) {
	g := fuzz.NewGenerator(13)
	for range testkit.Rounds(5000) {
		var residues, moduli []int64
		for range g.IntN(4) {
			residues, moduli = append(residues, int64(g.IntN(40)-20)), append(moduli, int64(1+g.IntN(12)))
		}
		var solutions []int64
		for x := int64(0); x < 2*12*12*12 && len(solutions) < 2; x++ {
			fits := true
			for i, m := range moduli {
				fits = fits && (x-residues[i])%m == 0
			}
			if fits {
				solutions = append(solutions, x)
			}
		}
		x, lcm, err := modexp.SolveCRT(ints(residues...), ints(moduli...))
		if errors.Is(err, modexp.ErrNoSolution) != (solutions == nil) || (err != nil) != (solutions == nil) ||
			err == nil && (x.Int64() != solutions[0] || lcm.Int64() != solutions[1]-solutions[0]) {
			t.Fatalf("%v mod %v: got %v mod %v, error %v; want %v", residues, moduli, x, lcm, err, solutions)
		}
	}
}

func checkSecretCRT(t *testing.T, primes []*big.Int, x, e, want *big.Int, path fastpath.Path) {
	t.Helper()
	var encoded [][]byte
	for _, p := range primes {
		encoded = append(encoded, padded(p))
	}
	crt, err := modexp.NewCRTConstTime(encoded, modexp.WithPath(path))
	if errors.Is(err, fastpath.ErrUnsupported) && path != fastpath.Auto {
		return
	} else if err != nil {
		t.Fatal(err)
	}
	z, base, exponent := make([]byte, crt.Size()), padded(x), padded(e)
	err = crt.ExpConstTime(z, base, exponent)
	testkit.Expect(t, "SecretCRT on "+path.String(), new(big.Int).SetBytes(z), err, want, append([]*big.Int{x, e}, primes...)...)
	if len(primes) > 2 {
		testkit.NoAllocs(t, "SecretCRT", func() { _ = crt.ExpConstTime(z, base, exponent) })
	}
}

func TestSecretCRT(t *testing.T) {
	g := fuzz.NewGenerator(14)
	for range testkit.Rounds(200) {
		var primes []*big.Int
		m, bits := big.NewInt(1), g.Width(700)
		for range 1 + g.IntN(4) {
			if p := randomPrime(t, g, bits-g.IntN(2)*g.IntN(bits)); testkit.Inverse(p, m) != nil {
				primes, m = append(primes, p), m.Mul(m, p)
			}
		}
		x, e := g.Operand(m), g.Exponent(m.BitLen()+100)
		if g.IntN(3) == 0 {
			x.Mul(x, primes[0])
			e.Mul(e, new(big.Int).Sub(primes[0], big.NewInt(1)))
		}
		want := new(big.Int).Exp(x.Abs(x), e.Abs(e), m)
		for _, path := range []fastpath.Path{fastpath.Auto, fastpath.IFMA, fastpath.Generic} {
			checkSecretCRT(t, primes, x, e, want, path)
		}
	}
}

func TestRSAVectors(t *testing.T) {
	t.Parallel()
	z := new(big.Int)
	for i, r := range testkit.Vectors(t, "rsa.*") {
		n, e, d, message, ciphertext := r.Int(0), r.Int(1), r.Int(2), r.Int(3), r.Int(4)
		if message == nil || testing.Short() && i%40 != 0 { // out of range for RSA, which modexp need not refuse
			continue
		}
		testkit.Expect(t, r.Where, z, modexp.Big(z, message, e, n), ciphertext)
		testkit.Expect(t, r.Where, z, modexp.Big(z, ciphertext, d, n), message)
		if primes := r.Ints(5, len(r.Fields)); primes != nil {
			testkit.Expect(t, r.Where, z, testkit.Must(modexp.NewFactored(t.Context(), n, primes)).Exp(z, ciphertext, d), message)
			checkSecretCRT(t, primes, ciphertext, d, message, fastpath.Auto)
		}
	}
}
