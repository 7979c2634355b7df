package modexp_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/dev/testkit/targets"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/modexp"
)

// padded returns |x| with up to nine leading zero bytes.
func padded(x *big.Int) []byte {
	b := x.Bytes()
	return append(make([]byte, len(b)*7%10), b...)
}

const constTimeNames = "^(ConstTime|SecretModulus)"

var (
	secretProducts = targets.Matching(fuzz.Mul, constTimeNames)
	secretPowers   = targets.Matching(fuzz.Exp, constTimeNames)
	secretInverses = targets.Matching(fuzz.Inv, constTimeNames)
)

func TestConstTimeKnownAnswers(t *testing.T) {
	for op, set := range map[fuzz.Op]targets.Set{fuzz.Mul: secretProducts, fuzz.Exp: secretPowers, fuzz.Inv: secretInverses} {
		t.Run(string(op), func(t *testing.T) {
			t.Parallel()
			testkit.KnownAnswers(t, string(op), func(t *testing.T, r testkit.Row) {
				operands, m := r.Ints(0, len(r.Fields)-1), r.Int(-2)
				if m.Sign() <= 0 || op == fuzz.Exp && operands[1].Sign() < 0 || testing.Short() && m.BitLen() > 600 {
					return
				}
				for _, x := range operands {
					if x.Sign() < 0 {
						x.Mod(x, m)
					}
				}
				set.Check(t, r.Int(-1), operands...)
			})
		})
	}
}

func TestConstTimeRandom(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(8)
	check := func(m *big.Int, expBits int) {
		x, y := g.Operand(m), g.Exponent(expBits)
		x.Abs(x)
		y.Abs(y)
		product, power, reciprocal := testkit.Mul(x, y, m), testkit.Exp(x, y, m), testkit.Inverse(x, m)
		secretProducts.Check(t, product, x, y, m)
		secretPowers.Check(t, power, x, y, m)
		secretInverses.Check(t, reciprocal, x, m)
		checkPadded(t, x, y, m, anyPath(g, m), [3]*big.Int{product, power, reciprocal})
	}
	for _, size := range []struct{ bits, rounds int }{{64, 4000}, {256, 2000}, {1100, 200}} {
		for range testkit.Rounds(size.rounds) {
			check(g.Modulus(g.Width(size.bits)), size.bits+g.IntN(2)*size.bits)
		}
	}
	for _, bits := range testkit.Boundaries(4200) {
		check(g.Modulus(bits), 40)
	}
	check(g.Modulus(200), 4000)
	check(g.Modulus(16384), 16)
}

type byteModulus interface {
	Size() int
	MulConstTime(z, a, b []byte) error
	ExpConstTime(z, x, e []byte) error
	InverseConstTime(z, x []byte) error
}

// checkPadded compares x*y, x^y and 1/x with want in the ways that the registry
// leaves out: with whole limbs of leading zeros, in a secret modulus too, and with
// the output written over x.
func checkPadded(t *testing.T, x, y, m *big.Int, force modexp.Option, want [3]*big.Int) {
	t.Helper()
	var kinds []byteModulus
	if public := testkit.Must(modexp.New(m, force)); public.Plan().ConstTime() != fastpath.Auto {
		kinds = append(kinds, public)
	}
	if secret, err := modexp.NewConstTime(padded(m), force); err == nil {
		kinds = append(kinds, secret)
	} else if m.Bit(0) == 1 {
		kinds = append(kinds, testkit.Must(modexp.NewConstTime(padded(m))))
	}
	for _, p := range kinds {
		for op, f := range []func(z, x, y []byte) error{p.MulConstTime, p.ExpConstTime, func(z, x, _ []byte) error { return p.InverseConstTime(z, x) }} {
			z, in := make([]byte, p.Size()), padded(x)
			if len(in) == len(z) {
				z = in
			}
			err := f(z, in, padded(y))
			testkit.Expect(t, fmt.Sprintf("%T, operation %d", p, op), new(big.Int).SetBytes(z), err, want[op], x, y, m)
		}
	}
}

// The registry lists what works, so it cannot show that the other paths refuse.
func TestConstTimeNeverFallsBack(t *testing.T) {
	g, refusals := fuzz.NewGenerator(15), 0
	for range 100 + testkit.Rounds(2000) {
		m := g.Modulus(g.Width([]int{64, 256, 4200}[g.IntN(3)]))
		for _, path := range testkit.Serving(m, fastpath.Select) {
			force := modexp.WithPath(path)
			wide := testkit.Must(modexp.New(m, force))
			if wide.Plan().ConstTime() != fastpath.Auto {
				continue
			}
			z := make([]byte, wide.Size())
			errs := []error{wide.MulConstTime(z, z, z), wide.ExpConstTime(z, z, z), wide.InverseConstTime(z, z)}
			if m.Bit(0) == 1 {
				_, err := modexp.NewConstTime(m.Bytes(), force)
				errs = append(errs, err)
			}
			if testkit.Fit(256, m) {
				p, z := testkit.Must(modexp.New256(testkit.U256(m), force)), new(uint256.Int)
				errs = append(errs, p.MulConstTime(z, z, z), p.ExpConstTime(z, z, z), p.InverseConstTime(z, z))
			}
			if testkit.Fit(64, m) {
				p := testkit.Must(modexp.New64(m.Uint64(), force))
				_, errMul := p.MulConstTime(1, 1)
				_, errExp := p.ExpConstTime(1, 1)
				_, errInverse := p.InverseConstTime(1)
				errs = append(errs, errMul, errExp, errInverse)
			}
			for i, err := range errs {
				refusals++
				if !errors.Is(err, fastpath.ErrUnsupported) {
					t.Fatalf("call %d mod %#x fell back to %v: error %v", i, m, path, err)
				}
			}
		}
	}
	if refusals == 0 {
		t.Error("no path is variable time")
	}
}

func TestConstTimeErrors(t *testing.T) {
	m := testkit.Must(modexp.New(big.NewInt(1000)))
	for _, z := range [][]byte{nil, {7}, {7, 7, 7}} {
		if err := m.ExpConstTime(z, nil, nil); err == nil || bytes.Count(z, []byte{7}) != len(z) {
			t.Errorf("%d bytes of output: %v, error %v", len(z), z, err)
		}
	}
	z := []byte{7, 7}
	err := m.InverseConstTime(z, []byte{25})
	var leaked *inverse.NoInverseError
	if !errors.Is(err, inverse.ErrNoInverse) || errors.As(err, &leaked) || !bytes.Equal(z, []byte{7, 7}) {
		t.Errorf("1/25 mod 1000: %v, error %v", z, err)
	}
	for _, bad := range [][]byte{nil, {0, 0}, {1, 2}} {
		if _, err := modexp.NewConstTime(bad); err == nil {
			t.Errorf("modulus %v is no error", bad)
		}
	}
	secret := testkit.Must(modexp.NewConstTime([]byte{251}))
	crt := testkit.Must(modexp.NewCRTConstTime([][]byte{{251}, {7}}))
	config := struct {
		value   modexp.SecretModulus
		pointer *modexp.SecretModulus
		key     modexp.SecretCRT
	}{*secret, secret, *crt}
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%d"} {
		if text := fmt.Sprintf(verb, config); regexp.MustCompile(`\b(251|0xfb)\b`).MatchString(text) {
			t.Errorf("%s shows the modulus: %s", verb, text)
		}
	}
}

func TestConstTimeNoAllocation(t *testing.T) {
	g := fuzz.NewGenerator(9)
	for range testkit.Rounds(100) {
		m, small := testkit.Must(modexp.New(g.Modulus(g.Width(4200)))), testkit.U256(g.Modulus(g.Width(256)))
		fixed, word := testkit.Must(modexp.New256(small)), testkit.Must(modexp.New64(small[0]|2))
		z, x := make([]byte, m.Size()), []byte{1}
		testkit.NoAllocs(t, "constant time", func() {
			t, one := uint256.Int{}, uint256.Int{1}
			_ = errors.Join(m.ExpConstTime(z, z, x), m.MulConstTime(z, z, z), m.InverseConstTime(z, x),
				fixed.ExpConstTime(&t, &t, &one), fixed.MulConstTime(&t, &t, &t), fixed.InverseConstTime(&t, &one))
			_, _ = word.ExpConstTime(2, 3)
			_, _ = word.InverseConstTime(1)
		})
	}
}
