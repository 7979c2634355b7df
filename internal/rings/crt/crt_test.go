package crt_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/rings/crt"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// prepare returns the product of primes, each on the family f if that serves it.
func prepare(f kernel.Family, primes []*big.Int) (*crt.Primes, bool) {
	var moduli []*modsecret.Modulus
	for _, p := range primes {
		family := f
		if f.Refusal(plan.ShapeOfSecret(len(p.Bytes()))) != "" {
			family = kernel.Generic
		}
		moduli = append(moduli, testkit.Must(modsecret.New(family, p.Bytes())).Open())
	}
	return crt.NewPrimes(moduli)
}

func TestExp(t *testing.T) {
	// Several of the fields have one width, and so can run in pairs.
	pool := append(testkit.Fields(), big.NewInt(3), big.NewInt(257), big.NewInt(65537))
	for f := range kernel.Families() {
		if !f.IsPath() || !f.Describe().ConstTime {
			continue
		}
		g := fuzz.NewGenerator(uint64(f))
		for range testkit.Rounds(60) {
			primes, m := []*big.Int(nil), big.NewInt(1)
			for range 1 + g.IntN(4) {
				if p := pool[g.IntN(len(pool))]; !slices.Contains(primes, p) {
					primes = append(primes, p)
					m.Mul(m, p)
				}
			}
			x, e := new(big.Int).Abs(g.Operand(m)), new(big.Int).Abs(g.Exponent(500))
			if p := primes[0]; g.IntN(3) == 0 { // the case in which e must not be reduced to 0
				x.Mul(x, p)
				e.Mul(big.NewInt(int64(g.IntN(3))), new(big.Int).Sub(p, big.NewInt(1)))
			}
			product, ok := prepare(f, primes)
			z := m.Bytes()
			if !ok || product.Size != len(z) {
				t.Fatalf("%v, primes %#x: coprime is %v, and the size %d", f, primes, ok, product.Size)
			}
			product.Exp(z, x.Bytes(), e.Bytes())
			testkit.Expect(t, f.String(), new(big.Int).SetBytes(z), nil, testkit.Exp(x, e, m), x, e, m)
			if _, ok := prepare(f, append(primes, primes[0])); ok {
				t.Fatalf("%v takes a repeat of the first of %#x", f, primes)
			}
		}
	}
}
