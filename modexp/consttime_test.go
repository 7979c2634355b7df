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
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/modexp"
)

// padded returns |x| with up to nine leading zero bytes.
func padded(x *big.Int) []byte {
	b := x.Bytes()
	return append(make([]byte, len(b)*7%10), b...)
}

type byteModulus interface {
	Size() int
	MulConstTime(z, a, b []byte) error
	ExpConstTime(z, x, e []byte) error
	InverseConstTime(z, x []byte) error
}

// checkConstTime compares x*y, x^y and 1/x with want, on every kind of modulus
// and every path. x and y are not negative.
func checkConstTime(t *testing.T, x, y, m *big.Int, want [3]*big.Int) {
	t.Helper()
	for _, path := range testkit.Serving(m, fastpath.Select) {
		force := modexp.WithPath(path)
		prepared := testkit.Must(modexp.New(m, force))
		expect := func(kind string, op int, got *big.Int, err error) {
			t.Helper()
			if prepared.Plan().ConstTime() != fastpath.Auto {
				testkit.Expect(t, fmt.Sprintf("%s on %v, operation %d", kind, path, op), got, err, want[op], x, y, m)
			} else if !errors.Is(err, fastpath.ErrUnsupported) {
				t.Fatalf("%s fell back to %v: error %v", kind, path, err)
			}
		}
		kinds := map[string]byteModulus{"Modulus": prepared}
		if secret, err := modexp.NewConstTime(padded(m), force); err == nil {
			kinds["SecretModulus"] = secret
		} else if m.Bit(0) == 1 && path == fastpath.Auto {
			t.Fatal(err)
		}
		for kind, p := range kinds {
			z := make([]byte, p.Size())
			for op, f := range []func(z, x, y []byte) error{p.MulConstTime, p.ExpConstTime, func(z, x, _ []byte) error { return p.InverseConstTime(z, x) }} {
				in := padded(x)
				if len(in) == len(z) {
					z = in
				}
				err := f(z, in, padded(y))
				expect(kind, op, new(big.Int).SetBytes(z), err)
			}
		}
		if testkit.Fit(256, x, y, m) {
			p := testkit.Must(modexp.New256(testkit.U256(m), force))
			for op, f := range []func(z, x, y *uint256.Int) error{p.MulConstTime, p.ExpConstTime, func(z, x, _ *uint256.Int) error { return p.InverseConstTime(z, x) }} {
				z := testkit.U256(x)
				err := f(z, z, testkit.U256(y))
				expect("Modulus256", op, z.ToBig(), err)
			}
		}
		if testkit.Fit(64, x, y, m) {
			p := testkit.Must(modexp.New64(m.Uint64(), force))
			for op, f := range []func(x, y uint64) (uint64, error){p.MulConstTime, p.ExpConstTime, func(x, _ uint64) (uint64, error) { return p.InverseConstTime(x) }} {
				z, err := f(x.Uint64(), y.Uint64())
				expect("Modulus64", op, testkit.Big(z), err)
			}
		}
	}
}

func oracles(x, y, m *big.Int) [3]*big.Int {
	return [3]*big.Int{testkit.Mul(x, y, m), testkit.Exp(x, y, m), testkit.Inverse(x, m)}
}

func TestConstTimeKnownAnswers(t *testing.T) {
	for op, name := range []string{"mul", "exp", "inv"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.KnownAnswers(t, name, func(t *testing.T, r testkit.Row) {
				x, y, m := r.Int(0), r.Int(1), r.Int(-2)
				if m.Sign() <= 0 || y.Sign() < 0 && name == "exp" || testing.Short() && m.BitLen() > 600 {
					return
				}
				for _, v := range []*big.Int{x, y} {
					if v.Sign() < 0 {
						v.Mod(v, m)
					}
				}
				want := [3]*big.Int{testkit.Mul(x, y, m), new(big.Int).Exp(x, y, m), testkit.Inverse(x, m)}
				want[op] = r.Int(-1)
				checkConstTime(t, x, y, m, want)
			})
		})
	}
}

func TestConstTimeRandom(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(8)
	check := func(m *big.Int, expBits int) {
		x, y := g.Operand(m), g.Exponent(expBits)
		checkConstTime(t, x.Abs(x), y.Abs(y), m, oracles(x, y, m))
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

func TestConstTimeErrors(t *testing.T) {
	m := testkit.Must(modexp.New(big.NewInt(1000)))
	for _, z := range [][]byte{nil, {7}, {7, 7, 7}} {
		if err := m.ExpConstTime(z, nil, nil); err == nil || bytes.Count(z, []byte{7}) != len(z) {
			t.Errorf("%d bytes of output: %v, error %v", len(z), z, err)
		}
	}
	z := []byte{7, 7}
	err := m.InverseConstTime(z, []byte{25})
	if _, leaked := errors.AsType[*inverse.NoInverseError](err); !errors.Is(err, inverse.ErrNoInverse) || leaked || !bytes.Equal(z, []byte{7, 7}) {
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
