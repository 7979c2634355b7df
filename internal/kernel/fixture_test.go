package kernel_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// dirtyArena returns an arena whose words are not zero, as those of a pooled one are not.
func dirtyArena() *arena.Arena {
	a := arena.On(slices.Repeat([]uint64{0xdeadbeefdeadbeef}, 1<<11))
	return &a
}

// limbs returns x >= 0 with no leading zero limbs.
func limbs(x *big.Int) []uint64 { return testkit.Limbs(x, nat.Limbs(x.BitLen())) }

func powerOfTwo(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }

func allOnes(k int) *big.Int { return new(big.Int).Sub(powerOfTwo(k), big.NewInt(1)) }

func exponent(g *fuzz.Generator, maxBits int) *big.Int { return new(big.Int).Abs(g.Exponent(maxBits)) }

// eachFamily runs test on every family whose descriptor is wanted, unless this CPU lacks it.
func eachFamily(t *testing.T, wanted func(*kernel.Descriptor) bool, test func(*testing.T, kernel.Family, *fuzz.Generator)) {
	for f := range kernel.Families() {
		if d := f.Describe(); wanted(d) {
			t.Run(d.Name, func(t *testing.T) {
				if !f.Available() {
					t.Skip("not available on this CPU or in this build")
				}
				test(t, f, fuzz.NewGenerator(uint64(f)))
			})
		}
	}
}

func oneLane(d *kernel.Descriptor) bool { return d.Lanes == 1 }

func constTime(d *kernel.Descriptor) bool { return d.Lanes == 1 && d.ConstTime }

// modulusFor returns a modulus above 1 that f takes whole, going by its descriptor.
func modulusFor(f kernel.Family, g *fuzz.Generator, maxBits int) *big.Int {
	d := f.Describe()
	switch {
	case f == kernel.Truncated:
		return powerOfTwo(g.Width(maxBits))
	case d.OnlyFields:
		return testkit.FromLimbs(kernel.Fields()[g.IntN(len(kernel.Fields()))])
	}
	for _, bound := range []int{d.MaxBits, d.MaxOddBits} {
		if bound > 0 {
			maxBits = min(maxBits, bound)
		}
	}
	m := g.Number(max(g.Width(maxBits), d.MinOddBits, 2))
	if d.NeedsOdd || d.MinOddBits > 0 {
		m.SetBit(m, 0, 1)
	}
	return m
}

// A fixture is a calculator, with conversions between its residues and big.Int.
type fixture struct {
	kernel.Calc
	t      *testing.T
	g      *fuzz.Generator
	family kernel.Family
	m      *big.Int
	n      int // limbs in a plain number
}

func newFixture(t *testing.T, g *fuzz.Generator, f kernel.Family, m *big.Int, k kernel.Modulus, stop cancel.Signal) *fixture {
	c := &fixture{Calc: k.Calc(dirtyArena(), stop), t: t, g: g, family: f, m: m, n: len(limbs(m))}
	if f == kernel.Truncated {
		c.n = k.Size()
	}
	return c
}

func prepare(f kernel.Family, m *big.Int) kernel.Modulus {
	if f == kernel.Truncated {
		return kernel.NewPowerOfTwo(m.BitLen() - 1)
	}
	return kernel.New(f, limbs(m), dirtyArena(), nil)
}

// eachModulus runs test on that many moduli for each wanted family.
func eachModulus(t *testing.T, wanted func(*kernel.Descriptor) bool, rounds, maxBits int, test func(*fixture)) {
	eachFamily(t, wanted, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		for range testkit.Rounds(rounds) {
			m := modulusFor(f, g, maxBits)
			test(newFixture(t, g, f, m, prepare(f, m), nil))
		}
	})
}

func (c *fixture) operand() *big.Int { return new(big.Int).Mod(c.g.Operand(c.m), c.m) }

func (c *fixture) plain(x *big.Int) []uint64 { return testkit.Limbs(x, c.n) }

func (c *fixture) residue(x *big.Int) []uint64 {
	z := c.Take(1)
	c.Enter(z, c.plain(x))
	return z
}

// expectPlain fails the test unless the limbs z are want mod m.
func (c *fixture) expectPlain(what string, z []uint64, want *big.Int, operands ...*big.Int) {
	got := testkit.FromLimbs(z)
	if c.family == kernel.Truncated { // its top bits hold anything
		got.Mod(got, c.m)
	}
	testkit.Expect(c.t, what, got, nil, new(big.Int).Mod(want, c.m), append(operands, c.m)...)
}

// expect is expectPlain for a residue.
func (c *fixture) expect(what string, z []uint64, want *big.Int, operands ...*big.Int) {
	value := slices.Repeat([]uint64{1}, c.n)
	c.Leave(value, z)
	c.expectPlain(what, value, want, operands...)
}
