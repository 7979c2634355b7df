package ring_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
)

// A fixture is a Ring with two operands below m and an exponent.
type fixture struct {
	ring.Ring
	t          *testing.T
	g          *fuzz.Generator
	a          *arena.Arena
	family     kernel.Family
	m, x, y, e *big.Int
}

func limbs(x *big.Int) []uint64 { return testkit.Limbs(x, max(nat.Limbs(x.BitLen()), 1)) }

func (r *fixture) plain(x *big.Int) []uint64 { return testkit.Limbs(x, len(r.Value())) }

func (r *fixture) expect(what string, z []uint64, want *big.Int) {
	testkit.Expect(r.t, what, testkit.FromLimbs(z), nil, new(big.Int).Mod(want, r.m), r.x, r.y, r.e, r.m)
}

// modulus returns one that often has whole limbs of twos.
func modulus(g *fuzz.Generator) *big.Int {
	return new(big.Int).Lsh(g.Modulus(g.Width(500)), uint(g.IntN(2)*g.Width(200)))
}

func eachRing(t *testing.T, test func(*fixture)) {
	for f := range kernel.Families() {
		t.Run(f.Describe().Name, func(t *testing.T) {
			g, moduli := fuzz.NewGenerator(uint64(f)), append(testkit.Fields(), big.NewInt(1), big.NewInt(2))
			for range testkit.Rounds(120) {
				moduli = append(moduli, modulus(g))
			}
			for _, m := range moduli {
				if f.Refusal(plan.ShapeOfBig(m, f)) == "" {
					a, x, y := arena.Get(), new(big.Int).Mod(g.Operand(m), m), new(big.Int).Mod(g.Operand(m), m)
					test(&fixture{ring.New(f, limbs(m), a, nil), t, g, a, f, m, x, y, new(big.Int).Abs(g.Exponent(250))})
					a.Put()
				}
			}
		})
	}
}

func TestVariableTime(t *testing.T) {
	eachRing(t, func(r *fixture) {
		z, power := r.plain(r.x), testkit.Exp(r.x, r.e, r.m)
		r.Mul(z, z, r.plain(r.y), r.a)
		r.expect("Mul", z, testkit.Mul(r.x, r.y, r.m))
		z = r.plain(r.x)
		r.Exp(z, z, limbs(r.e), r.a, nil)
		r.expect("Exp", z, power)
		r.MultiExp(z, [][]uint64{r.plain(r.x), r.plain(r.y)}, [][]uint64{limbs(r.e), {5}}, r.a, nil)
		r.expect("MultiExp", z, power.Mul(power, testkit.Exp(r.y, big.NewInt(5), r.m)))
		signed := r.g.Operand(r.m)
		r.expect("ReduceBig", ring.ReduceBig(signed, r.Value(), r.a, nil), signed)
	})
}

func TestResidues(t *testing.T) {
	eachRing(t, func(r *fixture) {
		c, z := r.Residues(r.a), r.plain(r.x)
		x, y := r.a.TakeDirty(r.Size()), r.a.TakeDirty(r.Size())
		c.Enter(x, z)
		c.Enter(y, r.plain(r.y))
		want := new(big.Int).Set(r.x)
		for op, apply := range [...]func(x, y *big.Int) *big.Int{kernel.Sum: want.Add, kernel.Difference: want.Sub, kernel.Product: want.Mul} {
			c.Apply(kernel.Op(op), x, x, y)
			c.Leave(z, x)
			r.expect("Apply", z, apply(want, r.y))
		}
		c.Load(y, r.plain(r.y))
		c.Store(z, y)
		r.expect("Load and Store", z, r.y)
	})
}

func TestConstTime(t *testing.T) {
	eachRing(t, func(r *fixture) {
		if !r.family.Describe().ConstTime {
			return
		}
		r.x.Abs(r.g.Operand(r.m)) // it need not be reduced
		z := r.plain(r.y)
		r.MulConstTime(z, limbs(r.x), limbs(r.y), r.a)
		r.expect("MulConstTime", z, testkit.Mul(r.x, r.y, r.m))
		r.ExpConstTime(z, limbs(r.x), limbs(r.e), r.e.BitLen(), r.a, nil)
		r.expect("ExpConstTime", z, testkit.Exp(r.x, r.e, r.m))
		want := testkit.Inverse(r.x, r.m)
		if found := r.InverseConstTime(z, limbs(r.x), r.m.BitLen(), r.a) == 1; found != (want != nil) {
			r.t.Fatalf("InverseConstTime of %#x mod %#x: found is %v", r.x, r.m, found)
		} else if found {
			r.expect("InverseConstTime", z, want)
		}
	})
}

func TestLanesOfEitherParity(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for f := range kernel.Families() {
		if f.Describe().Lanes == 1 || !f.Available() {
			continue
		}
		for range testkit.Rounds(40) {
			jobs, oddBits := make([]kernel.Job, 1+g.IntN(f.Describe().Lanes)), f.Describe().MinOddBits
			for i := range jobs {
				m := modulus(g)
				x := testkit.Limbs(new(big.Int).Mod(g.Operand(m), m), len(limbs(m)))
				jobs[i] = kernel.Job{Z: limbs(m), X: x, E: limbs(g.Exponent(150)), M: limbs(m)}
				oddBits = max(oddBits, m.BitLen()-int(m.TrailingZeroBits()))
			}
			ring.ExpLanes(f, jobs, oddBits, new(arena.Arena), nil)
			for _, job := range jobs {
				x, e, m := testkit.FromLimbs(job.X), testkit.FromLimbs(job.E), testkit.FromLimbs(job.M)
				testkit.Expect(t, f.Describe().Name, testkit.FromLimbs(job.Z), nil, testkit.Exp(x, e, m), x, e, m)
			}
		}
	}
}
