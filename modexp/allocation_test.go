package modexp_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/prime"
)

// TestPreparedMethodsDoNotAllocate covers the promise for every shape of input: operands
// that are negative or far too long, and exponents that are negative or huge.
func TestPreparedMethodsDoNotAllocate(t *testing.T) {
	g := fuzz.NewGenerator(14)
	moduli := []*big.Int{big.NewInt(1_000_000_007), big.NewInt(1 << 40), testkit.Big(1<<64 - 59), testkit.Fields()[1], testkit.Fields()[2]}
	for range testkit.Rounds(60) {
		moduli = append(moduli, g.Modulus(g.Width(1100)))
	}
	for _, value := range moduli {
		m := testkit.Must(modexp.New(value))
		x, z, out := new(big.Int).Neg(g.Number(3*value.BitLen())), new(big.Int), make([]byte, m.Size())
		for !m.IsUnit(x) {
			x.Sub(x, big.NewInt(1))
		}
		long := g.Number(4096)
		if value.IsUint64() {
			long = g.Number(140_000) // enough for any word to be factored
		}
		exponents, secret := []*big.Int{big.NewInt(2), big.NewInt(-17), big.NewInt(65537)}, x.Bytes()
		onMathBig := m.Plan().Exp(value.BitLen(), 4096) == fastpath.Big
		if !onMathBig {
			exponents = append(exponents, g.Number(4096), new(big.Int).Neg(long))
		}
		tables := testkit.Must(m.NewFixedBase(t.Context(), x, 128, 0))
		var factored *modexp.Factored
		if value.IsUint64() || value.ProbablyPrime(0) {
			primes, _, _ := prime.Factor(t.Context(), value)
			factored = testkit.Must(modexp.NewFactored(t.Context(), value, primes))
		}
		testkit.NoAllocs(t, fmt.Sprintf("mod %#x", value), func() {
			for _, e := range exponents {
				_, _ = m.Exp(z, x, e), tables.Exp(z, e)
				if factored != nil {
					_, _ = factored.Exp(z, x, e), factored.ReduceExponent(z, e)
				}
			}
			m.Mul(z, x, x)
			m.Neg(z, x)
			_, _ = m.Inverse(z, x), m.IsUnit(x)
			_, _, _ = m.ExpConstTime(out, secret, secret[:1]), m.MulConstTime(out, secret, secret), tables.ExpConstTime(out, secret[:1])
		})
	}
}

func TestHugeExponentsOnAWord(t *testing.T) {
	g := fuzz.NewGenerator(15)
	for range testkit.Rounds(100) {
		value, e := g.Modulus(g.Width(40)), g.Number(4200)
		if g.IntN(2) == 0 { // a multiple of the period must not act as 0
			e.Mul(e, testkit.Must(prime.Lambda(t.Context(), value)))
		}
		x, z := g.Operand(value), new(big.Int)
		want := new(big.Int).Exp(new(big.Int).Mod(x, value), e, value)
		testkit.Expect(t, "Big", z, modexp.Big(z, x, e, value), want, x, e, value)
		testkit.Expect(t, "Exp", z, testkit.Must(modexp.New(value)).Exp(z, x, e), want, x, e, value)
	}
}
