package nat_test

import (
	"bytes"
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestDivRem(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(100000) {
		m := g.Number(g.Width(400))
		x := g.Number(m.BitLen() + g.IntN(300))
		if g.IntN(2) == 0 { // a remainder near 0 or m tests the quotient's corrections
			x.Mul(m, g.Number(1+g.IntN(200))).Add(x, new(big.Int).Mod(g.Operand(m), m))
		}
		xs, ms := testkit.Limbs(x, nat.Limbs(x.BitLen())), testkit.Limbs(m, nat.Limbs(m.BitLen()))
		q, r := make([]uint64, len(xs)-len(ms)+1), make([]uint64, len(ms))
		nat.DivRem(q, r, xs, ms, new(arena.Arena))
		wantQ, wantR := new(big.Int).QuoRem(x, m, new(big.Int))
		testkit.Expect(t, "quotient", testkit.FromLimbs(q), nil, wantQ, x, m)
		testkit.Expect(t, "remainder", testkit.FromLimbs(r), nil, wantR, x, m)
	}
}

func TestTruncatedProducts(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(20000) {
		n := 1 + g.IntN(11)
		x, y, z := g.Number(64*n), g.Number(64*n), make([]uint64, 1+g.IntN(2*n))
		m := new(big.Int).Lsh(big.NewInt(1), uint(64*len(z)))
		nat.Mul(z, testkit.Limbs(x, n), testkit.Limbs(y, n))
		testkit.Expect(t, "Mul", testkit.FromLimbs(z), nil, testkit.Mul(x, y, m), x, y, m)
		nat.Sqr(z, testkit.Limbs(x, n), nil)
		testkit.Expect(t, "Sqr", testkit.FromLimbs(z), nil, testkit.Mul(x, x, m), x, m)
		nat.NegInverse(z, testkit.Limbs(x.SetBit(x, 0, 1), n), nil)
		testkit.Expect(t, "NegInverse", testkit.FromLimbs(z), nil, testkit.Inverse(new(big.Int).Neg(x), m), x, m)
	}
}

func TestProductAtGuardPages(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for round := range testkit.Rounds(1000) {
		n, m := 1+g.IntN(40), 1+g.IntN(40)
		x, y := g.Number(64*n), g.Number(64*m)
		guard := func(x *big.Int, n int) []uint64 { return testkit.Guarded(t, testkit.Limbs(x, n), round%2 == 0) }
		z := guard(g.Number(64*(n+m)), n+m)
		nat.Product(z, guard(x, n), guard(y, m))
		testkit.Expect(t, "Product", testkit.FromLimbs(z), nil, new(big.Int).Mul(x, y), x, y)
	}
}

func TestBytesRoundTrip(t *testing.T) {
	g := fuzz.NewGenerator(3)
	for size := range 40 {
		x := g.Number(8 * size)
		limbs := nat.FromBytes(x.Bytes(), new(arena.Arena))
		testkit.Expect(t, "FromBytes", testkit.FromLimbs(limbs), nil, x)
		got := bytes.Repeat([]byte{0xff}, size+g.IntN(12))
		nat.ToBytes(got, limbs)
		testkit.Expect(t, "ToBytes", new(big.Int).SetBytes(got), nil, x)
	}
}
