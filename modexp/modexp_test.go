package modexp_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"sync"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/dev/testkit/targets"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/mulmod"
)

// The other forms of exponentiation have tests of their own.
var powers = targets.Matching(fuzz.Exp, "^(Big|Uint|Modulus)")

func checkExp(t *testing.T, x, e, m, want *big.Int) {
	t.Helper()
	powers.Check(t, want, x, e, m)
}

func TestKnownAnswers(t *testing.T) {
	testkit.KnownAnswers(t, "exp", func(t *testing.T, r testkit.Row) {
		if !testing.Short() || r.Int(2).BitLen() <= 1024 {
			checkExp(t, r.Int(0), r.Int(1), r.Int(2), r.Int(3))
		}
	})
}

func TestWidthBoundaries(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(1)
	for _, bits := range testkit.Boundaries(16384) {
		odd := g.Number(bits)
		for _, m := range []*big.Int{odd.SetBit(odd, 0, 1), g.Modulus(bits)} {
			x, e := g.Operand(m), g.Exponent(6+40000/(bits+100))
			checkExp(t, x, e, m, testkit.Exp(x, e, m))
		}
	}
}

func TestRandom(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(2)
	for _, size := range []struct{ bits, rounds int }{{64, 8000}, {256, 3000}, {1100, 500}, {2200, 40}} {
		for range testkit.Rounds(size.rounds) {
			m := g.Modulus(g.Width(size.bits))
			x, e := g.Operand(m), g.Exponent(size.bits+g.IntN(2)*size.bits)
			checkExp(t, x, e, m, testkit.Exp(x, e, m))
		}
	}
}

func TestBeyondTheKernels(t *testing.T) {
	g := fuzz.NewGenerator(3)
	for _, bits := range []int{65536, kernel.IFMA.Describe().MaxOddBits, kernel.IFMA.Describe().MaxOddBits + 1} {
		m := g.Number(bits)
		x, e := g.Number(bits-1), big.NewInt(77)
		checkExp(t, x, e, m.SetBit(m, 0, 1), testkit.Exp(x, e, m))
	}
}

func TestEverySmallCase(t *testing.T) {
	for m := range int64(testkit.Rounds(20) + 6) {
		for x := -m - 2; x <= m+3; x++ {
			for e := int64(-3); e < 10; e++ {
				x, e, m := big.NewInt(x), big.NewInt(e), big.NewInt(m+1)
				checkExp(t, x, e, m, testkit.Exp(x, e, m))
			}
		}
	}
}

func TestOperandsAtGuardPages(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for _, bits := range testkit.Boundaries(2200) {
		x, e, m := g.Number(bits), g.Number(64), g.Modulus(bits)
		t.Run(fmt.Sprint(bits), func(t *testing.T) { // the end of a subtest unmaps its pages
			guarded := powers
			guarded.Copy = func(x *big.Int) *big.Int { return new(big.Int).SetBits(testkit.Guarded(t, x.Bits(), false)) }
			guarded.Check(t, testkit.Exp(x, e, m), x, e, m)
		})
	}
}

func TestAliasing(t *testing.T) {
	g := fuzz.NewGenerator(5)
	for range testkit.Rounds(400) {
		m := g.Modulus(g.Width(700))
		values := [4]*big.Int{big.NewInt(5), g.Operand(m), g.Exponent(256), m}
		// Each base-4 digit of pattern picks the value for one of z, x, e and m.
		pattern := g.IntN(256)
		z, x, e, mod := pattern&3, pattern>>2&3, pattern>>4&3, 3
		var args [4]*big.Int
		var args256 [4]*uint256.Int
		for i, v := range values {
			args[i], args256[i] = new(big.Int).Set(v), testkit.U256(v)
		}
		want := testkit.Exp(values[x], values[e], m)
		err := modexp.Big(args[z], args[x], args[e], args[mod])
		testkit.Expect(t, "Big", args[z], err, want, values[x], values[e], m)
		for i, v := range values {
			if (i != z || err != nil) && args[i].Cmp(v) != 0 {
				t.Fatalf("pattern %#x changed argument %d", pattern, i)
			}
			args[i].Set(v)
		}
		err = testkit.Must(modexp.New(args[mod])).Exp(args[z], args[x], args[e])
		testkit.Expect(t, "Exp", args[z], err, want, values[x], values[e], m)
		if testkit.Fit(256, values[:]...) {
			err := modexp.Uint256(args256[z], args256[x], args256[e], args256[mod])
			testkit.Expect(t, "Uint256", args256[z].ToBig(), err, want, values[x], values[e], m)
		}
	}
}

func TestErrorsLeaveOutput(t *testing.T) {
	z, two, ten := big.NewInt(42), big.NewInt(2), big.NewInt(10)
	for _, m := range []*big.Int{nil, big.NewInt(0), big.NewInt(-7)} {
		_, errNew := modexp.New(m)
		for _, err := range []error{modexp.Big(z, two, two, m), errNew} {
			if !errors.Is(err, mulmod.ErrModulus) {
				t.Errorf("modulus %v: error %v", m, err)
			}
		}
	}
	z256 := uint256.NewInt(42)
	_, err64 := modexp.New64(0)
	_, err256 := modexp.New256(nil)
	for _, err := range []error{err64, err256, modexp.Uint256(z256, z256, z256, nil), modexp.Uint256(z256, z256, z256, new(uint256.Int))} {
		if !errors.Is(err, mulmod.ErrModulus) {
			t.Errorf("fixed-width modulus: error %v", err)
		}
	}
	prepared := testkit.Must(modexp.New(ten))
	for _, err := range []error{modexp.Big(z, big.NewInt(4), big.NewInt(-1), ten), prepared.Exp(z, big.NewInt(4), big.NewInt(-1))} {
		var e *inverse.NoInverseError
		if !errors.Is(err, inverse.ErrNoInverse) || !errors.As(err, &e) || e.GCD.Cmp(two) != 0 {
			t.Errorf("4^-1 mod 10: error %v", err)
		}
	}
	for _, err := range []error{modexp.Big(nil, two, two, ten), modexp.Big(z, nil, two, ten), prepared.Exp(z, two, nil)} {
		if err == nil {
			t.Error("a nil argument is no error")
		}
	}
	if z.Int64() != 42 || z256.Uint64() != 42 {
		t.Errorf("outputs changed to %v and %v", z, z256)
	}
}

func TestModulusIsNotRetained(t *testing.T) {
	m, z := big.NewInt(1000), new(big.Int)
	prepared := testkit.Must(modexp.New(m))
	m.SetInt64(7)
	prepared.Value().SetInt64(7)
	err := prepared.Exp(z, big.NewInt(2), big.NewInt(10))
	testkit.Expect(t, "Exp", z, err, big.NewInt(24))
}

func TestNoAllocation(t *testing.T) {
	g := fuzz.NewGenerator(6)
	for range testkit.Rounds(300) {
		m := g.Modulus(g.Width(2200))
		x, e, z := g.Operand(m), g.Exponent(300), new(big.Int)
		prepared := testkit.Must(modexp.New(m))
		if prepared.Exp(z, x, e) == nil && (e.BitLen() <= bits.UintSize || prepared.Plan().Exp(m.BitLen(), e.BitLen()) != fastpath.Big) {
			testkit.NoAllocs(t, fmt.Sprintf("Exp(%#x, %#x) mod %#x", x, e, m), func() { _ = prepared.Exp(z, x, e) })
		}

		m = g.Modulus(g.Width(256))
		x256, e256, m256 := testkit.U256(g.Operand(m)), testkit.U256(g.Exponent(256)), testkit.U256(m)
		fixed, word := testkit.Must(modexp.New256(m256)), testkit.Must(modexp.New64(m256[0]|2))
		testkit.NoAllocs(t, fmt.Sprintf("fixed widths mod %#x", m), func() {
			var z uint256.Int
			_ = modexp.Uint256(&z, x256, e256, m256)
			_, _ = modexp.Uint64(x256[0], e256[0], word.Value())
			fixed.Exp(&z, x256, e256)
			word.Exp(x256[0], e256[0])
		})
	}
}

func TestConcurrentUse(t *testing.T) {
	for _, bits := range []int{200, 700, 2200} {
		m := fuzz.NewGenerator(7).Modulus(bits)
		prepared := testkit.Must(modexp.New(m))
		var wg sync.WaitGroup
		for seed := range uint64(4) {
			wg.Add(1)
			go func() {
				defer wg.Done()
				g, z := fuzz.NewGenerator(seed), new(big.Int)
				for range testkit.Rounds(60) {
					x, e := g.Operand(m), g.Number(70)
					if err := prepared.Exp(z, x, e); err != nil || z.Cmp(testkit.Exp(x, e, m)) != 0 {
						t.Errorf("%#x^%#x mod %#x: got %#x, error %v", x, e, m, z, err)
					}
				}
			}()
		}
		wg.Wait()
	}
}
