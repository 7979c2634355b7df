package kernel_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
)

// eachRoot runs test on odd roots whose squares a family from f serves. Those that fill their digits
// leave the least room below R, so it takes the widest for each count of digits, and the next.
func eachRoot(f kernel.Family, g *fuzz.Generator, test func(squared kernel.Family, n, m *big.Int)) {
	try := func(n *big.Int) {
		m := new(big.Int).Mul(n.SetBit(n, 0, 1), n)
		if squared := f.Squared(m.BitLen()); squared != kernel.None {
			test(squared, n, m)
		}
	}
	for bits := 65; bits < 1100+testkit.Rounds(2400); bits++ {
		if squared := f.Squared(2 * bits); squared != kernel.None && squared.Digits(2*bits) != squared.Digits(2*bits+2) {
			try(allOnes(bits))
			try(g.Number(bits))
			try(g.Number(bits + 1))
		}
	}
	if widest := f.Squared(1000).Describe().MaxOddBits / 2; !testing.Short() {
		try(allOnes(widest))
	}
}

// squareOperand returns a number below m = n², whose two digits in base n are often 0 or n-1.
func squareOperand(g *fuzz.Generator, n *big.Int) *big.Int {
	x := new(big.Int).Mod(g.Operand(n), n)
	return x.Add(x.Mul(x, n), new(big.Int).Mod(g.Operand(n), n))
}

func TestSquares(t *testing.T) {
	eachFamily(t, oneLane, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		eachRoot(f, g, func(squared kernel.Family, n, m *big.Int) {
			public := g.IntN(2) == 0
			k := kernel.NewSquare(squared, limbs(m), limbs(n), m.BitLen(), public, dirtyArena())
			c := newFixture(t, g, squared, m, k.Clone(), nil)
			c.Public = public

			// Results feed later products, as some families leave them only partly reduced.
			values := []*big.Int{squareOperand(g, n), squareOperand(g, n), new(big.Int).Sub(m, big.NewInt(1))}
			residues := [][]uint64{c.residue(values[0]), c.residue(values[1]), c.residue(values[2])}
			for range 12 {
				i, j, k := g.IntN(3), g.IntN(3), g.IntN(3)
				x, y := values[j], values[k]
				c.Apply(kernel.Product, residues[i], residues[j], residues[k])
				values[i] = testkit.Mul(x, y, m)
				c.expect("Mul", residues[i], values[i], x, y)
			}

			// Loaded as they are, operands keep their extreme digits, which Montgomery's form would hide.
			z, u, v, inverse := c.plain(m), c.Take(1), c.Take(1), testkit.Inverse(powerOfTwo(squared.RBits(m.BitLen())), m)
			for _, x := range []*big.Int{squareOperand(g, n), new(big.Int).Sub(new(big.Int).Lsh(n, 1), big.NewInt(1))} {
				c.Load(u, limbs(x))
				c.Load(v, limbs(x))
				for _, other := range [][]uint64{u, v} {
					product := c.Take(1)
					c.Mul(product, u, other)
					c.Store(z, product)
					c.expectPlain("x*x/R", z, testkit.Mul(testkit.Mul(x, x, m), inverse, m), x)
				}
			}

			x, e := squareOperand(g, n), exponent(g, 70)
			want := testkit.Exp(x, e, m)
			c.Exp(z, c.plain(x), limbs(e))
			c.expectPlain("Exp", z, want, x, e)
			wide := g.Number(g.Width(100))
			c.EnterWide(u, limbs(wide.Add(wide.Mul(wide, m), x)))
			c.PowerConstTime(u, u, e.BitLen(), limbs(e))
			c.expect("PowerConstTime", u, want, x, e)
		})
	})
}

func TestSquaresInLanes(t *testing.T) {
	eachFamily(t, func(d *kernel.Descriptor) bool { return d.Lanes > 1 }, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		eachRoot(f, g, func(squared kernel.Family, widest, widestSquare *big.Int) {
			jobs := make([]kernel.Job, 1+g.IntN(kernel.MaxLanes))
			for i, n := 0, widest; i < len(jobs); i, n = i+1, g.Number(max(widest.BitLen()-1-g.IntN(2)*g.IntN(widest.BitLen()), 65)) {
				m := new(big.Int).Mul(n.SetBit(n, 0, 1), n)
				jobs[i] = kernel.Job{Z: limbs(m), X: limbs(squareOperand(g, n)), E: limbs(exponent(g, 24)), M: limbs(m), Root: limbs(n)}
			}
			kernel.ExpLanes(squared, jobs, widestSquare.BitLen(), dirtyArena(), nil)
			for _, job := range jobs {
				x, e, m := testkit.FromLimbs(job.X), testkit.FromLimbs(job.E), testkit.FromLimbs(job.M)
				testkit.Expect(t, "ExpLanes", testkit.FromLimbs(job.Z), nil, testkit.Exp(x, e, m), x, e, m)
			}
		})
	})
}
