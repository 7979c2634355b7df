package consttime_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

func TestBitLen(t *testing.T) {
	g := fuzz.NewGenerator(11)
	for bits := range 200 {
		if got := secretOf(g, g.Number(bits)).BitLen(); got != bits {
			t.Errorf("a number of %d bits gives %d", bits, got)
		}
	}
	if got := (*consttime.Nat)(nil).BitLen(); got != 0 {
		t.Errorf("nil gives %d", got)
	}
}

func TestSqrt(t *testing.T) {
	g, z := fuzz.NewGenerator(12), new(consttime.Nat)
	moduli := testkit.Fields() // some have dozens of twos in p-1
	for _, n := range []int64{1, 2, 3, 4, 5, 9, 13, 15, 17, 33, 41, 73, 257, 289, 1009, 65537, 87481} {
		moduli = append(moduli, big.NewInt(n))
	}
	for _, text := range []string{
		"0xffffffffffffffffffffffffffffffff000000000000000000000001",         // P-224 has 96 twos
		"0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed", // 2^255-19 is 5 mod 8
		"0x3fffffffffffffffffffffffffffffff00000000000000000000000000000001", // (2^127-1)² has no symbol -1
	} {
		n, _ := new(big.Int).SetString(text, 0)
		moduli = append(moduli, n)
	}
	for _, p := range moduli {
		m := testkit.Must(consttime.NewModulus(secretOf(g, p)))
		for range testkit.Rounds(30) {
			x := new(big.Int).Abs(g.Operand(p))
			exists := m.Sqrt(z, secretOf(g, x))
			root, reduced := z.BigVarTime(), new(big.Int).Mod(x, p)
			if exists == 1 && testkit.Mul(root, root, p).Cmp(reduced) != 0 || exists == 0 && root.Sign() != 0 {
				t.Fatalf("%#x modulo %#x gives %#x and %d", x, p, root, exists)
			}
			if p.ProbablyPrime(0) && exists != choice(p.Bit(0) == 0 || big.Jacobi(x, p) >= 0) {
				t.Fatalf("%#x modulo %#x gives %d", x, p, exists)
			}
		}
	}
}

func TestJacobi(t *testing.T) {
	g := fuzz.NewGenerator(13)
	check := func(x, n *big.Int) {
		t.Helper()
		got, err := testkit.Must(consttime.NewModulus(secretOf(g, n))).Jacobi(secretOf(g, x))
		if n.Bit(0) == 0 && !errors.Is(err, mulmod.ErrArgument) || n.Bit(0) == 1 && (err != nil || got != big.Jacobi(x, n)) {
			t.Fatalf("(%#x/%#x) gives %d, and the error %v", x, n, got, err)
		}
	}
	for range testkit.Rounds(1000) {
		n := g.Modulus(g.Width(600))
		check(new(big.Int).Abs(g.Operand(n)), n)
	}
	for n := int64(129); n < 256; n += 2 { // some of these need every step
		for x := n - int64(testkit.Rounds(120)); x < n; x++ {
			check(big.NewInt(x), big.NewInt(n))
		}
	}
	if _, err := new(consttime.Modulus).Jacobi(nil); !errors.Is(err, mulmod.ErrUnprepared) {
		t.Errorf("a zero Modulus gives the error %v", err)
	}
}
