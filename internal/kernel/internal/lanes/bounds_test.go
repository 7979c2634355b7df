package lanes_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/word"
)

func skipUnlessRunnable(t *testing.T) {
	if lanes.Built && !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
}

// A product has the right residue, and is below x*y/R + m, for factors up to R-1.
func TestProductsAreAlmostMontgomery(t *testing.T) {
	skipUnlessRunnable(t)
	g, one := fuzz.NewGenerator(2), big.NewInt(1)
	for _, bits := range []int{154, 622, 830, 1142, 1246, lanes.MaxBits} {
		n := lanes.Digits(bits)
		r := new(big.Int).Lsh(one, uint(lanes.DigitBits*n))
		consts, a, b := make([]uint64, lanes.Count*(n+1)), make([]uint64, lanes.Count*n), make([]uint64, lanes.Count*n)
		var xs, ys, ms [lanes.Count]*big.Int
		for lane := range ms {
			m := g.Number(bits)
			m.SetBit(m, 0, 1)
			if lane < 4 {
				m.Sub(new(big.Int).Lsh(one, uint(bits)), one)
			}
			twice := new(big.Int).Lsh(m, 1)
			limits := [][2]*big.Int{{twice, twice}, {r, m}, {m, r}, {r, twice}}[lane%4]
			xs[lane], ys[lane], ms[lane] = new(big.Int).Sub(limits[0], one), new(big.Int).Sub(limits[1], one), m
			consts[lane] = -word.NewMontgomery(testkit.Limbs(m, n)[0]).Inv
			setLane(consts[lanes.Count:], lane, m)
			setLane(a, lane, xs[lane])
			setLane(b, lane, ys[lane])
		}
		lanes.Mul(a, a, b, consts, make([]uint64, lanes.WorkSize(n)))
		for lane, m := range ms {
			// z*R - x*y must be q*m, with 0 <= q < R.
			z := getLane(a, lane)
			q := new(big.Int).Mul(z, r)
			_, rest := q.QuoRem(q.Sub(q, new(big.Int).Mul(xs[lane], ys[lane])), m, new(big.Int))
			if rest.Sign() != 0 || q.Sign() < 0 || q.Cmp(r) >= 0 {
				t.Fatalf("%#x * %#x / R mod %#x: got %#x", xs[lane], ys[lane], m, z)
			}
		}
	}
}

const digitMask = 1<<lanes.DigitBits - 1

// setLane writes the digits of x, with all the bits above them set.
func setLane(z []uint64, lane int, x *big.Int) {
	rest := new(big.Int).Set(x)
	for i := lane; i < len(z); i += lanes.Count {
		z[i] = new(big.Int).And(rest, big.NewInt(digitMask)).Uint64() | ^uint64(digitMask)
		rest.Rsh(rest, lanes.DigitBits)
	}
}

func getLane(x []uint64, lane int) *big.Int {
	z := new(big.Int)
	for i := len(x) - lanes.Count + lane; i >= 0; i -= lanes.Count {
		z.Add(z.Lsh(z, lanes.DigitBits), testkit.Big(x[i]&digitMask))
	}
	return z
}

func TestExpWords(t *testing.T) {
	skipUnlessRunnable(t)
	g := fuzz.NewGenerator(3)
	number := func() uint64 { return g.Number(64 - g.IntN(2)*g.IntN(65)).Uint64() }
	for range testkit.Rounds(200) {
		var z, x, e [lanes.Count]uint64
		var moduli [lanes.Count]word.Montgomery
		for lane := range moduli {
			x[lane], e[lane], moduli[lane] = number(), number(), word.NewMontgomery(number()|1)
		}
		lanes.ExpWords(&z, &x, &e, &moduli)
		for lane, mod := range moduli {
			base, exp, m := testkit.Big(x[lane]), testkit.Big(e[lane]), testkit.Big(mod.M)
			testkit.Expect(t, "ExpWords", testkit.Big(z[lane]), nil, testkit.Exp(base, exp, m), base, exp, m)
		}
	}
}
