package nat_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func shifted(x *big.Int, s int) *big.Int { return new(big.Int).Lsh(x, uint(s)) }

// Each operation writes over its first operand. A carry or borrow counts as one more limb.
func TestCarriesAndShifts(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(4000) {
		n, s, on := 1+g.IntN(9), g.IntN(64), nat.Choice(g.IntN(2))
		x, y, w, z := g.Number(64*n-g.IntN(2)), g.Number(64*n-g.IntN(2)), g.Number(g.Width(64)), make([]uint64, n)
		xs, ys, r := testkit.Limbs(x, n), testkit.Limbs(y, n), shifted(big.NewInt(1), 64*n+64)
		copy(z, xs)
		expect := func(what string, above uint64, want *big.Int) {
			testkit.Expect(t, what, testkit.FromLimbs(append(z[:n:n], above)), nil, new(big.Int).Mod(want, r), x, y, w)
			copy(z, xs)
		}
		sum, difference := new(big.Int).Add(x, y), new(big.Int).Sub(x, y)
		expect("Add", nat.Add(z, z, ys), sum)
		expect("Sub", -nat.Sub(z, z, ys), difference)
		expect("AddIf", nat.AddIf(on, z, ys), []*big.Int{x, sum}[on])
		expect("AddOrSub", nat.AddOrSub(on, z, z, ys), []*big.Int{sum, difference}[on])
		expect("AddWord", nat.AddWord(z, w.Uint64()), new(big.Int).Add(x, w))
		expect("AddMul", nat.AddMul(z, ys, w.Uint64()), new(big.Int).Add(x, new(big.Int).Mul(y, w)))
		expect("ShiftLeft", nat.ShiftLeft(z, z, uint(s)), shifted(x, s))
		nat.Neg(z, z)
		expect("Neg", math.MaxUint64, new(big.Int).Neg(x))
		nat.Assign(on, z, ys)
		expect("Assign", 0, []*big.Int{x, y}[on])
		nat.Lookup(z, slices.Concat(ys, xs), uint64(on))
		expect("Lookup", 0, []*big.Int{y, x}[on])
		at := g.IntN(64*n + 70)
		nat.ShiftRight(z, z, at)
		window := z[0]
		expect("ShiftRight", 0, new(big.Int).Rsh(x, uint(at)))
		if nat.Window(xs, at) != window || nat.Cmp(xs, ys) != x.Cmp(y) || nat.BitLen(xs) != x.BitLen() || nat.TrailingZeros(xs) != int(x.TrailingZeroBits()) {
			t.Fatalf("Window at %d, Cmp, BitLen or TrailingZeros is wrong for %#x and %#x", at, x, y)
		}
		digits := make([]uint64, 64*n/52+1)
		nat.Unpack(digits, ys, 52)
		nat.Pack(z, digits, 52)
		expect("Unpack and Pack", 0, y)
	}
}

func TestModularOperations(t *testing.T) {
	g := fuzz.NewGenerator(5)
	for range testkit.Rounds(2000) {
		m, wide, k := g.Modulus(g.Width(600)), g.Number(g.Width(4000)), g.IntN(1400)
		x, y, n := new(big.Int).Mod(g.Operand(m), m), new(big.Int).Mod(g.Operand(m), m), nat.Limbs(m.BitLen())
		a, ms := arena.Get(), testkit.Limbs(m, n)
		expect := func(what string, got []uint64, want *big.Int) {
			testkit.Expect(t, what, testkit.FromLimbs(got), nil, new(big.Int).Mod(want, m), x, y, wide, m)
		}
		inPlace := func(op func(z, x, y, m []uint64)) []uint64 {
			z := testkit.Limbs(x, n)
			op(z, z, testkit.Limbs(y, n), ms)
			return z
		}
		expect("AddMod", inPlace(nat.AddMod), new(big.Int).Add(x, y))
		expect("SubMod", inPlace(nat.SubMod), new(big.Int).Sub(x, y))
		if n <= 4 {
			inFour := func(op func(z, x, y, m *[4]uint64)) []uint64 {
				z := (*[4]uint64)(testkit.U256(x))
				op(z, z, (*[4]uint64)(testkit.U256(y)), (*[4]uint64)(testkit.U256(m)))
				return z[:]
			}
			expect("AddMod4", inFour(nat.AddMod4), new(big.Int).Add(x, y))
			expect("SubMod4", inFour(nat.SubMod4), new(big.Int).Sub(x, y))
			expect("ShiftAddMul", inPlace(nat.ShiftAddMul), new(big.Int).Mul(x, y))
		}
		barrett, z := nat.NewBarrett(ms, a), a.TakeDirty(n)
		nat.Rem(z, nat.FromBig(wide, a), ms, a, nil)
		expect("Rem", z, wide)
		expect("Barrett", barrett.Rem(nat.FromBig(wide, a), a), wide)
		expect("PowerOfTwo", nat.PowerOfTwo(k, ms, a, nil), shifted(big.NewInt(1), k))
		a.Put()
	}
}
