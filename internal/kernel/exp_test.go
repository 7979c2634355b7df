package kernel_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
)

func TestSlidingWindows(t *testing.T) {
	eachModulus(t, oneLane, 60, 1100, func(c *fixture) {
		// Exp has shortcuts for 2 and for sparse odd words.
		for _, e := range []*big.Int{exponent(c.g, 400), big.NewInt(int64(c.g.IntN(6))), big.NewInt(65537)} {
			x, padded := c.operand(), append(limbs(e), 0)
			want, z, r := testkit.Exp(x, e, c.m), c.plain(x), c.residue(x)
			c.Exp(z, z, padded)
			c.expectPlain("Exp", z, want, x, e)
			c.Power(r, r, padded)
			c.expect("Power", r, want, x, e)
		}
	})
}

func TestFixedWindows(t *testing.T) {
	eachModulus(t, constTime, 60, 1100, func(c *fixture) {
		x, e := c.operand(), exponent(c.g, 600)
		want := testkit.Exp(x, e, c.m)
		for _, c := range []*fixture{c, c.withSecretModulus()} {
			z := c.residue(x)
			c.PowerConstTime(z, z, e.BitLen()+c.g.IntN(2)*c.g.IntN(70), limbs(e))
			c.expect("PowerConstTime", z, want, x, e)
		}
	})
}

func TestPairs(t *testing.T) {
	eachModulus(t, constTime, 60, 2200, func(p *fixture) {
		m := p.g.Number(p.m.BitLen())
		if p.family != kernel.Truncated {
			m.SetBit(m, 0, 1)
		}
		q := newFixture(p.t, p.g, p.family, m, prepare(p.family, m), nil)
		pair, ok := kernel.Pair(p.Modulus, q.Modulus)
		if !ok {
			if p.family == kernel.IFMA {
				p.t.Fatalf("two moduli of %d bits make no pair", m.BitLen())
			}
			return
		}
		wider := prepare(p.family, allOnes(m.BitLen()+1000))
		if _, ok := kernel.Pair(p.Modulus, &wider); ok {
			p.t.Fatal("moduli of different widths make a pair")
		}
		x, y, e, f := p.operand(), q.operand(), exponent(p.g, 200), exponent(p.g, 200)
		z, both := slices.Concat(p.residue(x), q.residue(y)), newFixture(p.t, p.g, p.family, m, pair, nil)
		both.PowerConstTime(z, z, max(e.BitLen(), f.BitLen()), limbs(e), limbs(f))
		p.expect("first of a pair", z[:p.Size()], testkit.Exp(x, e, p.m), x, e)
		q.expect("second of a pair", z[p.Size():], testkit.Exp(y, f, q.m), y, f)
	})
}

func TestCombs(t *testing.T) {
	eachModulus(t, oneLane, 20, 600, func(c *fixture) {
		x, expBits, entries := c.operand(), c.g.Width(200), 2+c.g.IntN(100)
		comb := kernel.PlanComb(expBits, entries, float64(c.g.IntN(2))/16)
		if comb.Entries() < 2 || comb.Entries() > entries {
			c.t.Fatalf("a comb of at most %d entries has %d", entries, comb.Entries())
		}
		c.FillComb(&comb, c.residue(x))
		for _, e := range []*big.Int{exponent(c.g, expBits), allOnes(expBits)} {
			want := testkit.Exp(x, e, c.m)
			for _, secret := range []bool{false, c.family.Describe().ConstTime} {
				z := c.Take(1)
				c.CombPower(z, &comb, limbs(e), secret)
				c.expect("CombPower", z, want, x, e)
			}
		}
	})
}

// Few terms take Straus's method, and many short ones take Pippenger's.
func TestMultiPower(t *testing.T) {
	for _, size := range []struct{ rounds, terms, expBits int }{{4, 0, 0}, {20, 3, 200}, {1, 300, 12}} {
		eachModulus(t, oneLane, size.rounds, 400, func(c *fixture) {
			var xs, es [][]uint64
			want, z := big.NewInt(1), c.Take(1)
			for range size.terms {
				x, e := c.operand(), exponent(c.g, size.expBits)
				if size.terms > 3 {
					// A factor of m among so many terms would make the product 0.
					for e = c.g.Number(size.expBits); testkit.Inverse(x, c.m) == nil; {
						x = c.operand()
					}
				}
				xs, es = append(xs, c.residue(x)), append(es, limbs(e))
				want = testkit.Mul(want, testkit.Exp(x, e, c.m), c.m)
			}
			c.MultiPower(z, xs, es)
			c.expect("MultiPower", z, want)
		})
	}
}

func TestSquaringsObeyTheSignal(t *testing.T) {
	stop := make(chan struct{})
	close(stop)
	eachFamily(t, oneLane, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		m := modulusFor(f, g, 256)
		c := newFixture(t, g, f, m, prepare(f, m), stop)
		z := c.Take(1)
		c.Sqr(z, c.residue(c.operand()), math.MaxInt) // would not end otherwise
		if !c.Stopped() {
			t.Error("the calculator does not know that it was stopped")
		}
	})
}
