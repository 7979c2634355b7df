package gcd_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestInverses(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(4000) {
		m := g.Modulus(g.Width(1100))
		x, n := new(big.Int).Mod(g.Operand(m), m), nat.Limbs(m.BitLen())
		inverse, divisor := testkit.Inverse(x, m), new(big.Int).GCD(nil, nil, x, m)
		expect := func(what string, z []uint64, found bool, otherwise *big.Int) {
			if found != (inverse != nil) {
				t.Fatalf("%s of %#x mod %#x: found is %v", what, x, m, found)
			}
			if found {
				testkit.Expect(t, what, testkit.FromLimbs(z), nil, inverse, x, m)
			} else if otherwise != nil {
				testkit.Expect(t, what+"'s gcd", testkit.FromLimbs(z), nil, otherwise, x, m)
			}
		}
		a, z, ms := arena.Get(), testkit.Limbs(x, n), testkit.Limbs(m, n)
		expect("Inverse", z, gcd.Inverse(z, z, ms, a, nil), divisor)
		if z = testkit.Limbs(x, n); m.Bit(0) == 1 {
			expect("InverseConstTime", z, gcd.InverseConstTime(z, z, ms, m.BitLen(), a) == 1, nil)
		}
		a.Put()
		if n == 1 {
			got, common := gcd.InverseWord(x.Uint64(), ms[0])
			testkit.Expect(t, "InverseWord's gcd", testkit.Big(common), nil, divisor, x, m)
			expect("InverseWord", []uint64{got}, common == 1, nil)
		}
	}
}
