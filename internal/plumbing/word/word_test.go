package word_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/word"
)

func TestArithmetic(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(20000) {
		bm, bx, by := g.Number(g.Width(64)), g.Number(g.Width(64)), g.Number(g.Width(64))
		m, x, y := bm.Uint64(), bx.Uint64(), by.Uint64()
		expect := func(what string, got uint64, want *big.Int) {
			testkit.Expect(t, what, testkit.Big(got), nil, new(big.Int).Mod(want, bm), bx, by, bm)
		}
		d, product, each := word.NewDivisor(m), new(big.Int).Mul(bx, by), []uint64{x}
		d.MulEach(each, each, []uint64{y})
		expect("MulEach", each[0], product)
		expect("MulMod", word.MulMod(x, y, m), product)
		expect("Divisor.Mul", d.Mul(x, y), product)
		expect("Divisor.Reduce", d.Reduce(x), bx)
		expect("Divisor.Rem", d.Rem(x%m, y), testkit.FromLimbs([]uint64{y, x}))
		expect("AddMod", word.AddMod(x%m, y%m, m), new(big.Int).Add(bx, by))
		expect("SubMod", word.SubMod(x%m, y%m, m), new(big.Int).Sub(bx, by))
		expect("ShiftAddMul", word.ShiftAddMul(x%m, y, m), product)
		expect("FloatMul", word.FloatMul(x%m, y%m, m, word.FloatInverse(m)), product)
		expect("FloatMul near m", word.FloatMul(m-1, m-1-y%m, m, word.FloatInverse(m)), new(big.Int).Add(by, big.NewInt(1)))
	}
}

func TestMontgomery(t *testing.T) {
	g, r := fuzz.NewGenerator(2), testkit.FromLimbs([]uint64{0, 1})
	for range testkit.Rounds(2000) {
		m, x, y := g.Number(g.Width(64)), g.Number(g.Width(64)), g.Number(g.Width(64))
		mont, e := word.NewMontgomery(m.SetBit(m, 0, 1).Uint64()), new(big.Int).Abs(g.Exponent(130))
		expect := func(what string, got uint64, want *big.Int) {
			testkit.Expect(t, what, testkit.Big(got), nil, want, x, y, e, m)
		}
		xr, rr, es := testkit.Mul(x, r, m).Uint64(), testkit.Mul(r, r, m).Uint64(), testkit.Limbs(e, 3)
		expect("Mul", mont.Mul(xr, y.Uint64()), testkit.Mul(x, y, m))
		expect("MulChained", mont.MulChained(xr, y.Uint64()%mont.M), testkit.Mul(x, y, m))
		expect("Reduce", mont.Reduce(y.Uint64()%mont.M, xr), new(big.Int).Mod(new(big.Int).Add(x, y), m))
		expect("Power", mont.Power(y.Uint64()%mont.M, xr, es), testkit.Mul(y, testkit.Exp(x, e, m), m))

		want := testkit.Exp(x, y, m)
		odd, even := mont.PowerConstTime(x.Uint64(), y.Uint64(), rr)
		expect("PowerConstTime", odd, want)
		expect("PowerConstTime mod 2^64", even, testkit.Exp(x, y, r))

		const other = 1<<64 - 59 // so that R is 59, and 2 has the residue 118
		first, second := word.PowerPair(mont, word.NewMontgomery(other), xr, 118, y.Uint64(), es[0])
		expect("first of PowerPair", first, want)
		expect("second of PowerPair", second, testkit.Exp(big.NewInt(2), testkit.Big(es[0]), testkit.Big(other)))

		k := uint(g.Width(64))
		expect("PowerOfTwoExp", word.PowerOfTwoExp(x.Uint64(), es, k)&(1<<k-1), testkit.Exp(x, e, new(big.Int).Rsh(r, 64-k)))
	}
}

func TestSumCarries(t *testing.T) {
	g, sum, want := fuzz.NewGenerator(3), word.Sum{}, new(big.Int)
	for range 200 {
		x := g.Number(128)
		limbs := testkit.Limbs(x, 2)
		sum.Add(limbs[1], limbs[0])
		testkit.Expect(t, "Sum", testkit.FromLimbs(sum[:]), nil, want.Add(want, x))
	}
}
