package main

import (
	"crypto/rand"
	"math/big"
	"strings"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func nat(x *big.Int) *consttime.Nat { return new(consttime.Nat).SetBytes(x.Bytes()) }

func TestTally(t *testing.T) {
	var out strings.Builder
	err := tally(&out, 1200, 3400, 1200)
	if lines := strings.Split(out.String(), "\n"); err != nil || !strings.HasSuffix(out.String(), "decrypts to 5800\n") ||
		lines[0] == lines[2] {
		t.Errorf("error %v, output:\n%s", err, &out)
	}
}

// TestAgainstMathBig compares with the textbook's formulas, which use no CRT and no shortcut for n+1.
func TestAgainstMathBig(t *testing.T) {
	for _, bits := range []int{61, 64, 65, 257, 1024} {
		k := testkit.Must(generateKey(t.Context(), bits))
		n, unit := k.n.BigVarTime(), big.NewInt(1)
		if n.BitLen() != 2*bits {
			t.Errorf("primes of %d bits give an n of %d", bits, n.BitLen())
		}
		nSquared, g := new(big.Int).Mul(n, n), new(big.Int).Add(n, unit)
		phi := new(big.Int).Mul(k.exponents[0].BigVarTime(), k.exponents[1].BigVarTime())
		total, sum := one, new(big.Int)
		for _, m := range []*big.Int{new(big.Int), unit, new(big.Int).Sub(n, unit), testkit.Must(rand.Int(rand.Reader, n))} {
			r := testkit.Must(rand.Int(rand.Reader, n))
			c := testkit.Must(k.encryptWith(nat(m), nat(r)))
			want := testkit.Mul(new(big.Int).Exp(g, m, nSquared), new(big.Int).Exp(r, n, nSquared), nSquared)
			testkit.Expect(t, "encrypt", c.BigVarTime(), nil, want, m, r, n)
			testkit.Expect(t, "decrypt", testkit.Must(k.decrypt(c)).BigVarTime(), nil, m, want, n)

			total = k.add(total, testkit.Must(k.encrypt(nat(m))))
			sum.Add(sum, m).Mod(sum, n)
			testkit.Expect(t, "sum", testkit.Must(k.decrypt(total)).BigVarTime(), nil, sum, n)
		}
		c := testkit.Must(rand.Int(rand.Reader, nSquared))
		u := new(big.Int).Exp(c, phi, nSquared)
		want := testkit.Mul(u.Sub(u, unit).Quo(u, n), new(big.Int).ModInverse(phi, n), n)
		testkit.Expect(t, "decrypt any unit", testkit.Must(k.decrypt(nat(c))).BigVarTime(), nil, want, c, n)
	}
}

func TestRefusals(t *testing.T) {
	const p, q, n = 61, 53, 61 * 53
	small := func(x uint64) *consttime.Nat { return new(consttime.Nat).SetUint64(x) }
	if _, err := newKey(small(p), small(p)); err == nil {
		t.Error("accepts equal primes")
	}
	k := testkit.Must(newKey(small(p), small(q)))
	if _, err := k.encrypt(small(n)); err == nil {
		t.Error("encrypts n")
	}
	for _, c := range []uint64{0, p, 2 * q, n, n * n, n*n + 1} {
		if _, err := k.decrypt(small(c)); err == nil {
			t.Errorf("decrypts %d", c)
		}
	}
}
