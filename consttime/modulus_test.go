package consttime_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

func orZero(x *big.Int) *big.Int { return cmp.Or(x, new(big.Int)) }

// operand returns a number for m, which half of the time m has reduced.
func operand(g *fuzz.Generator, m *consttime.Modulus, value *big.Int) (*consttime.Nat, *big.Int) {
	z := secretOf(g, g.Operand(value))
	if g.IntN(2) == 0 {
		m.Reduce(z, z)
	}
	return z, z.BigVarTime()
}

func TestModulus(t *testing.T) {
	g := fuzz.NewGenerator(3)
	for round := range testkit.Rounds(1500) {
		value := g.Modulus(g.Width(600 + 1700*(g.IntN(12)/11)))
		if round < 20 {
			value.SetInt64(int64(round + 1))
		}
		m := testkit.Must(consttime.NewModulus(secretOf(g, value)))
		a, x := operand(g, m, value)
		b, y := operand(g, m, value)
		e := g.Exponent(90)
		magnitude, negative := new(big.Int).Abs(e), choice(e.Sign() < 0 || e.Sign() == 0 && round%2 == 0)
		exponent, mod := secretOf(g, e), func(x *big.Int) *big.Int { return new(big.Int).Mod(x, value) }
		inverse, signedPower, nearest := testkit.Inverse(x, value), testkit.Exp(x, e, value), mod(x)
		if new(big.Int).Lsh(nearest, 1).Cmp(value) > 0 {
			nearest.Sub(nearest, value)
		}
		expectChoice := func(what string, got consttime.Choice, want bool) {
			if got != choice(want) {
				t.Fatalf("%s of %#x mod %#x: got %d", what, x, value, got)
			}
		}
		type nat = *consttime.Nat
		for what, op := range map[string]struct {
			run  func(z, a, b nat)
			want *big.Int
		}{
			"Reduce":  {func(z, a, _ nat) { m.Reduce(z, a) }, mod(x)},
			"Add":     {m.Add, mod(new(big.Int).Add(x, y))},
			"Sub":     {m.Sub, mod(new(big.Int).Sub(x, y))},
			"Neg":     {func(z, a, _ nat) { m.Neg(z, a) }, mod(new(big.Int).Neg(x))},
			"Mul":     {m.Mul, testkit.Mul(x, y, value)},
			"Exp":     {func(z, a, _ nat) { m.Exp(z, a, exponent) }, testkit.Exp(x, magnitude, value)},
			"Inverse": {func(z, a, _ nat) { expectChoice("Inverse", m.Inverse(z, a), inverse != nil) }, orZero(inverse)},
			"ExpSigned": {func(z, a, _ nat) {
				expectChoice("ExpSigned", m.ExpSigned(z, a, exponent, negative), signedPower != nil)
			}, orZero(signedPower)},
			"Signed": {func(z, a, _ nat) { expectChoice("Signed", m.Signed(z, a), nearest.Sign() < 0) }, new(big.Int).Abs(nearest)},
			"SetBytes": {
				func(z, a, _ nat) { expectChoice("SetBytes", m.SetBytes(z, a.Bytes()), x.Cmp(value) < 0) },
				map[bool]*big.Int{true: x, false: new(big.Int)}[x.Cmp(value) < 0],
			},
			"FixedBase": {
				func(z, a, _ nat) { testkit.Must(m.NewFixedBase(a, 1+g.IntN(150))).Exp(z, exponent) },
				testkit.Exp(x, magnitude, value),
			},
		} {
			if what == "FixedBase" && round%4 != 0 {
				continue
			}
			v := []nat{dirty(g).Set(a), dirty(g).Set(b), dirty(g)}
			z := v[g.IntN(3)]
			op.run(sameOrCopy(g, z), v[0], v[1])
			twice := dirty(g)
			m.Add(twice, z, z) // which is wrong if z only claims to be reduced
			testkit.Expect(t, what+", doubled", twice.BigVarTime(), nil, testkit.Mul(op.want, big.NewInt(2), value), x, y, e, value)
			expect(t, what, z, op.want, 8*len(value.Bytes()), x, y, e, value)
		}
		expectChoice("IsUnit", m.IsUnit(a), inverse != nil)
		expect(t, "Value", m.Value(dirty(g)), value, m.Len())
	}
}

// A Nat that is changed, or that another modulus reduced, must lose the fast way.
func TestOnlyReducedNumbersSkipReduction(t *testing.T) {
	number := func(x uint64) *consttime.Nat { return new(consttime.Nat).SetUint64(x) }
	m, other := testkit.Must(consttime.NewModulus(number(101))), testkit.Must(consttime.NewModulus(number(251)))
	large := number(250)
	other.Reduce(large, large)
	for what, change := range map[string]func(z *consttime.Nat){
		"Set": func(z *consttime.Nat) { z.Set(large) }, "SetBytes": func(z *consttime.Nat) { z.SetBytes([]byte{250}) },
		"SetUint64": func(z *consttime.Nat) { z.SetUint64(250) }, "Value": func(z *consttime.Nat) { m.Value(z) },
		"Select": func(z *consttime.Nat) { z.Select(0, z, large) }, "Swap": func(z *consttime.Nat) { new(consttime.Nat).Set(large).Swap(1, z) },
		"Sub": func(z *consttime.Nat) { z.Sub(z, large) }, "Resize": func(z *consttime.Nat) { z.Resize(large, 8) },
	} {
		z := number(100)
		m.Reduce(z, z)
		change(z)
		want := testkit.Mul(z.BigVarTime(), big.NewInt(2), big.NewInt(101))
		m.Add(z, z, z)
		testkit.Expect(t, what, z.BigVarTime(), nil, want)
	}
}

func TestMultiExp(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(300) {
		value := g.Modulus(g.Width(700))
		m, want := testkit.Must(consttime.NewModulus(secretOf(g, value))), new(big.Int).Mod(big.NewInt(1), value)
		var xs, es []*consttime.Nat
		for range g.IntN(4) * g.IntN(7) {
			a, x := operand(g, m, value)
			e := g.Number(g.IntN(140))
			xs, es, want = append(xs, a), append(es, secretOf(g, e)), testkit.Mul(want, testkit.Exp(x, e, value), value)
		}
		all := slices.Concat(xs, es, []*consttime.Nat{dirty(g)})
		z := all[g.IntN(len(all))]
		if err := m.MultiExp(z, xs, es); err != nil || !errors.Is(m.MultiExp(z, xs, append(es, nil)), mulmod.ErrArgument) {
			t.Fatal("wrong errors: ", err)
		}
		expect(t, "MultiExp", z, want, m.Len(), value)
	}
}

func TestCRT(t *testing.T) {
	g := fuzz.NewGenerator(5)
	for range testkit.Rounds(300) {
		var factors []*consttime.Modulus
		var es []*consttime.Nat
		product, width, coprime := big.NewInt(1), g.Width(1100), true
		for range 1 + g.IntN(4) {
			value := g.Modulus(max(width-g.IntN(2)*g.IntN(width), 1))
			shares := new(big.Int).GCD(nil, nil, value, product).BitLen() > 1
			if shares && g.IntN(8) > 0 {
				continue
			}
			factors, es = append(factors, testkit.Must(consttime.NewModulus(secretOf(g, value)))), append(es, secretOf(g, g.Number(g.IntN(100))))
			product, coprime = product.Mul(product, value), coprime && !shares
		}
		c, err := consttime.NewCRT(factors...)
		if (err == nil) != coprime {
			t.Fatalf("the factors of %#x give the error %v", product, err)
		} else if err != nil {
			continue
		}
		x := new(big.Int).Abs(g.Operand(product))
		power, combined := secretOf(g, x), dirty(g)
		if err := errors.Join(c.Exp(power, power, es...), c.Combine(combined, es...)); err != nil || c.Exp(power, power, es[1:]...) == nil {
			t.Fatal("wrong errors: ", err)
		}
		if power.Len() != 8*len(product.Bytes()) || power.BigVarTime().Cmp(product) >= 0 || combined.BigVarTime().Cmp(product) >= 0 {
			t.Fatalf("a result is too long for %#x", product)
		}
		for i, m := range factors {
			value, e := m.Value(nil).BigVarTime(), es[i].BigVarTime()
			testkit.Expect(t, "Exp", new(big.Int).Mod(power.BigVarTime(), value), nil, testkit.Exp(x, e, value), x, e, value)
			testkit.Expect(t, "Combine", new(big.Int).Mod(combined.BigVarTime(), value), nil, new(big.Int).Mod(e, value), e, value)
		}
	}
}

func TestBadModuli(t *testing.T) {
	for _, m := range []*consttime.Nat{nil, {}, new(consttime.Nat).SetUint64(0)} {
		if _, err := consttime.NewModulus(m); !errors.Is(err, mulmod.ErrModulus) {
			t.Errorf("%v gives the error %v", m, err)
		}
	}
	z := new(consttime.Nat).SetUint64(5)
	(*consttime.Modulus)(nil).Exp(z, z, nil)
	if z.IsZero() != 1 {
		t.Error("a nil modulus does not work modulo 1")
	}
	if _, err := consttime.NewCRT(new(consttime.Modulus)); !errors.Is(err, mulmod.ErrUnprepared) {
		t.Errorf("a zero factor gives the error %v", err)
	}
}

func TestRandomIsUniform(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, shift := range []uint{0, 5, 61, 700} {
		m, z := testkit.Must(consttime.NewModulus(new(consttime.Nat).Lsh(new(consttime.Nat).SetUint64(6), shift))), new(consttime.Nat)
		var counts [6]int
		for range 1200 {
			if err := m.Random(z, random); err != nil {
				t.Fatal(err)
			}
			counts[z.Rsh(z, shift).BigVarTime().Int64()]++
		}
		if slices.Min(counts[:]) < 150 || slices.Max(counts[:]) > 250 {
			t.Errorf("modulo 6 * 2^%d, the sixths have %v", shift, counts)
		}
		if err := m.Random(z.SetUint64(9), new(bytes.Buffer)); !errors.Is(err, io.EOF) || z.BigVarTime().Int64() != 9 {
			t.Errorf("an empty source gives the error %v", err)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	g, random := fuzz.NewGenerator(6), rand.NewChaCha8([32]byte{})
	for range testkit.Rounds(60) {
		value := g.Modulus(g.Width(2200))
		m := testkit.Must(consttime.NewModulus(secretOf(g, value)))
		x, _ := operand(g, m, value)
		z, r, e, buf := dirty(g), dirty(g), secretOf(g, g.Number(20)), make([]byte, 40)
		terms, table, c := []*consttime.Nat{e, e}, testkit.Must(m.NewFixedBase(x, 200)), testkit.Must(consttime.NewCRT(m))
		testkit.NoAllocs(t, fmt.Sprintf("mod %#x", value), func() {
			m.Reduce(z, x)
			m.Add(z, z, x)
			m.Sub(z, x, z)
			m.Mul(z, z, x)
			m.Neg(z, x)
			m.Exp(z, x, e)
			table.Exp(z, e)
			_ = m.ExpSigned(z, x, e, 1) & m.Inverse(z, x) & m.IsUnit(x) & m.Signed(z, x) & m.SetBytes(z, buf)
			_ = errors.Join(m.MultiExp(z, terms, terms), m.Random(z, random), c.Exp(z, x, e), c.Combine(z, x))
			z.Add(x, e).Mul(z, x).GCD(z, x).Lsh(z, 9).Rsh(z, 3).Select(1, z, x).Resize(z, 99).SetBytes(buf).Swap(1, r)
			_ = z.Sub(x, e) & z.DivMod(x, e, r) & z.FillBytes(buf) & z.Less(x) & z.Equal(x)
		})
	}
}
