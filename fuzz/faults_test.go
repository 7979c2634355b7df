package fuzz_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

// Each stand-in below is right but for one realistic fault, and right in full
// when the fault is off.
type standIn struct {
	name   string
	config fuzz.Config
	bits   int // the shrunk modulus has at most so many
	run    func(faulty bool, a []*big.Int) *big.Int
}

func words(f func(faulty bool, x, y, m uint64) uint64) func(bool, []*big.Int) *big.Int {
	return func(faulty bool, a []*big.Int) *big.Int {
		return testkit.Big(f(faulty, a[0].Uint64(), a[len(a)-2].Uint64(), a[len(a)-1].Uint64()))
	}
}

func exactMul(a, b, m uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return bits.Rem64(hi, lo, m)
}

// montgomery returns a*b mod m through one reduction of 256 bits. keep says how
// much of the sum survives, and subtract whether m is to be taken from it.
func montgomery(a []*big.Int, keep int, subtract func(cmp int) bool) *big.Int {
	m, r := a[2], new(big.Int).Lsh(big.NewInt(1), 256)
	t := new(big.Int).Mul(testkit.Mul(a[0], r, m), a[1])
	q := testkit.Mul(t, testkit.Inverse(new(big.Int).Neg(m), r), r)
	t.Add(t, q.Mul(q, m)).Rsh(t, 256).Mod(t, new(big.Int).Lsh(big.NewInt(1), uint(keep)))
	if subtract(t.Cmp(m)) {
		t.Sub(t, m)
	}
	return t
}

func pickBy[T any](faulty bool, wrong, right T) T {
	if faulty {
		return wrong
	}
	return right
}

func divstepsInverse(x, m *big.Int, steps int) *big.Int {
	delta, f, g, d, e := 1, new(big.Int).Set(m), new(big.Int).Set(x), new(big.Int), big.NewInt(1)
	for range steps {
		if delta > 0 && g.Bit(0) == 1 {
			delta, f, g, d, e = -delta, g, f.Neg(f), e, d.Neg(d)
		}
		if g.Bit(0) == 1 {
			g.Add(g, f)
			e.Add(e, d)
		}
		if e.Bit(0) == 1 {
			e.Add(e, m)
		}
		delta, g, e = delta+1, g.Rsh(g, 1), e.Rsh(e, 1)
	}
	return testkit.Mul(d, f, m)
}

var (
	wordMul  = fuzz.Config{Op: fuzz.Mul, MaxBits: 64, Reduced: true}
	fieldMul = fuzz.Config{Op: fuzz.Mul, MaxBits: 256, Reduced: true, OddModulus: true}
	wordExp  = fuzz.Config{Op: fuzz.Exp, MaxBits: 64, NonNegative: true}
	anyExp   = fuzz.Config{Op: fuzz.Exp, MaxBits: 300}
)

var standIns = []standIn{
	{"a dropped top carry", fieldMul, 256, func(faulty bool, a []*big.Int) *big.Int {
		return montgomery(a, pickBy(faulty, 256, 257), func(c int) bool { return c >= 0 })
	}},
	{"a missing final subtraction", fieldMul, 256, func(faulty bool, a []*big.Int) *big.Int {
		return montgomery(a, 257, func(c int) bool { return c == 0 || c > 0 && !faulty })
	}},
	{"m returned for 0", fieldMul, 8, func(faulty bool, a []*big.Int) *big.Int {
		return montgomery(a, 257, func(c int) bool { return c > 0 || c == 0 && !faulty })
	}},
	{"a carry that stops after one limb", fuzz.Config{Op: fuzz.Add, MaxBits: 256, Reduced: true}, 140, func(faulty bool, a []*big.Int) *big.Int {
		x, y, z, carry := testkit.Limbs(a[0], 5), testkit.Limbs(a[1], 5), make([]uint64, 5), uint64(0)
		for i := range z {
			z[i] = x[i] + y[i] + carry
			_, carry = bits.Add64(x[i], y[i], pickBy(faulty, 0, carry))
		}
		return new(big.Int).Mod(testkit.FromLimbs(z), a[2])
	}},
	{"the one-step float quotient", fuzz.Config{Op: fuzz.Mul, MaxBits: 62, Reduced: true}, 60, words(func(faulty bool, a, b, m uint64) uint64 {
		r := int64(a*b-uint64(float64(a)*float64(b)/float64(m))*m) % int64(m)
		return pickBy(faulty, uint64(r+int64(m))%m, exactMul(a, b, m))
	})},
	{"a sum that overflows in double-and-add", wordMul, 64, words(func(faulty bool, a, b, m uint64) (z uint64) {
		add := func(x, y uint64) uint64 {
			sum, carry := bits.Add64(x, y, 0)
			return bits.Rem64(pickBy(faulty, 0, carry), sum, m)
		}
		for ; b > 0; a, b = add(a, a), b>>1 {
			z = add(z, a*(b&1))
		}
		return z
	})},
	{"Barrett with one correction", fuzz.Config{Op: fuzz.Mul, MaxBits: 31, Reduced: true}, 16, words(func(faulty bool, a, b, m uint64) uint64 {
		k := bits.Len64(m)
		r := a*b - a*b>>(k-1)*(1<<(2*k)/m)>>(k+1)*m
		for range pickBy(faulty, 1, 2) {
			r = min(r, r-m)
		}
		return r
	})},
	{"a 52-bit multiplier", wordMul, 56, words(func(faulty bool, a, b, m uint64) uint64 {
		return exactMul(a&pickBy[uint64](faulty, 1<<52-1, 1<<64-1), b, m)
	})},
	{"a panic on an unreduced product", fuzz.Config{Op: fuzz.Mul, MaxBits: 64, NonNegative: true}, 4, words(func(faulty bool, a, b, m uint64) uint64 {
		hi, lo := bits.Mul64(a, b)
		_, r := bits.Div64(pickBy(faulty, hi, hi%m), lo, m)
		return r
	})},
	{"Euler reduction without the coprime guard", fuzz.Config{Op: fuzz.Exp, MaxBits: 40, NonNegative: true}, 4, func(faulty bool, a []*big.Int) *big.Int {
		if faulty || testkit.Inverse(a[0], a[2]) != nil {
			a[1].Mod(a[1], testkit.Must(prime.Phi(context.Background(), a[2])))
		}
		return testkit.Exp(a[0], a[1], a[2])
	}},
	{"too few divsteps", fuzz.Config{Op: fuzz.Inv, MaxBits: 256, Reduced: true, OddModulus: true, NoErrors: true}, 256, func(faulty bool, a []*big.Int) *big.Int {
		return divstepsInverse(a[0], a[1], pickBy(faulty, 540, 741))
	}},
	{"a doubled sign", anyExp, 3, func(faulty bool, a []*big.Int) *big.Int {
		z := testkit.Exp(a[0], a[1], a[2])
		if faulty && z != nil && a[0].Sign() < 0 && a[1].Sign() < 0 && a[1].Bit(0) == 1 {
			z.Neg(z).Mod(z, a[2])
		}
		return z
	}},
	{"1 modulo 1", wordExp, 1, func(faulty bool, a []*big.Int) *big.Int {
		return pickBy(faulty && a[1].Sign() == 0, big.NewInt(1), testkit.Exp(a[0], a[1], a[2]))
	}},
	{"a shortcut that skips the reduction", wordExp, 2, func(faulty bool, a []*big.Int) *big.Int {
		return pickBy(faulty && a[1].BitLen() == 1, a[0], testkit.Exp(a[0], a[1], a[2]))
	}},
	{"a skipped zero limb of the exponent", anyExp, 4, func(faulty bool, a []*big.Int) *big.Int {
		limbs := slices.DeleteFunc(testkit.Limbs(a[1], 5), func(limb uint64) bool { return faulty && limb == 0 })
		e := testkit.FromLimbs(limbs)
		return testkit.Exp(a[0], e.Mul(e, big.NewInt(int64(a[1].Sign()))), a[2])
	}},
	{"0 for a missing inverse", fuzz.Config{Op: fuzz.Inv}, 2, func(faulty bool, a []*big.Int) *big.Int {
		return cmp.Or(testkit.Inverse(a[0], a[1]), pickBy(faulty, new(big.Int), nil))
	}},
	{"an operand overwritten before it is read", fuzz.Config{Op: fuzz.Mul, MaxBits: 100, Aliased: true}, 3, func(faulty bool, a []*big.Int) *big.Int {
		z := pickBy(faulty, a[0], new(big.Int))
		return z.Mod(z.Mul(a[0], a[1]), a[2])
	}},
}

func (s standIn) target(faulty bool) fuzz.Func {
	return func(a ...*big.Int) (*big.Int, error) { return s.run(faulty, a), nil }
}

// A recorder stands in for a test that is expected to fail.
type recorder struct{ message string }

func (*recorder) Helper()             {}
func (r *recorder) Fatal(args ...any) { r.message = fmt.Sprint(args...) }

func TestPlantedFaultsAreFoundAndShrunk(t *testing.T) {
	for _, s := range standIns {
		t.Run(s.name, func(t *testing.T) {
			c := s.config
			c.Cases = testkit.Rounds(1000)
			fuzz.Check(t, c, s.target(false))
			for c.Seed = range uint64(testkit.Rounds(3)) {
				c.Cases = 5000
				_, err := fuzz.Run(t.Context(), c, fuzz.Target{Name: s.name, Func: s.target(true)})
				var failure *fuzz.CaseError
				if !errors.As(err, &failure) || failure.Operands[len(failure.Operands)-1].BitLen() > s.bits {
					t.Fatalf("seed %d: want a modulus of at most %d bits, got %v", c.Seed, s.bits, err)
				}
				_, line, _ := strings.Cut(err.Error(), ", f, ")
				var replay recorder
				fuzz.Replay(&replay, c, s.target(true), strings.Split(strings.Trim(line, `")`), `", "`)...)
				if !strings.Contains(replay.message, failure.Reason) {
					t.Fatalf("%v\nreplays as %q", err, replay.message)
				}
			}
		})
	}
}
