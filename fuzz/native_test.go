package fuzz_test

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp/evm"
)

// signed reads up to 300 bytes, as a negative number if the bit is set in signs.
func signed(b []byte, signs, bit uint8) *big.Int {
	x := new(big.Int).SetBytes(b[:min(len(b), 300)])
	if signs&bit != 0 {
		x.Neg(x)
	}
	return x
}

// fuzzTargets replays the engine's operands on the targets whose names match.
func fuzzTargets(f *testing.F, op fuzz.Op, names string) {
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(60) {
		m := g.Modulus(g.Width(1100))
		f.Add(g.Operand(m).Bytes(), g.Exponent(200).Bytes(), m.Bytes(), uint8(g.IntN(4)*g.IntN(2)))
	}
	for _, m := range testkit.Fields() {
		f.Add([]byte{2}, m.Bytes(), m.Bytes(), uint8(0))
	}
	wanted := regexp.MustCompile(names)
	targets := slices.DeleteFunc(fuzz.Targets(op), func(t fuzz.Target) bool { return !wanted.MatchString(t.Name) })
	f.Fuzz(func(t *testing.T, x, y, m []byte, signs uint8) {
		a := []*big.Int{signed(x, signs, 1), signed(y, signs, 2), signed(m, signs, 4)}
		switch op {
		case fuzz.Inv:
			a = slices.Delete(a, 1, 2)
		case fuzz.Exp:
			a[1] = signed(y[:min(len(y), 40)], signs, 2)
		case fuzz.Binom:
			a[0], a[1] = signed(x[:min(len(x), 10)], 0, 0), a[1].Mod(a[1], big.NewInt(600))
		default:
		}
		var operands []string
		for _, v := range a {
			operands = append(operands, fmt.Sprintf("%#x", v))
		}
		for _, target := range targets {
			for _, aliased := range []bool{false, true} {
				fuzz.Replay(named{t, target.Name}, fuzz.Config{Op: op, Aliased: aliased}, target.Func, operands...)
			}
		}
	})
}

type named struct {
	*testing.T
	target string
}

// Fatal lets a target skip what it cannot serve.
func (n named) Fatal(args ...any) {
	if message := fmt.Sprint(args...); !strings.HasSuffix(message, "skipped the case") {
		n.Fatalf("%s: %s", n.target, message)
	}
}

func FuzzMul(f *testing.F)     { fuzzTargets(f, fuzz.Mul, "") }
func FuzzExp(f *testing.F)     { fuzzTargets(f, fuzz.Exp, "^(Big|Uint|Modulus|ConstTime|SecretModulus)") }
func FuzzInverse(f *testing.F) { fuzzTargets(f, fuzz.Inv, "") }
func FuzzReduction(f *testing.F) {
	fuzzTargets(f, fuzz.Exp, "^(Factored|ExpDecimal|SecretCRT/auto|Tower)")
}
func FuzzBatch(f *testing.F)    { fuzzTargets(f, fuzz.Exp, "^(Batch|FixedBase|MultiExp)") }
func FuzzBinomial(f *testing.F) { fuzzTargets(f, fuzz.Binom, "") }

// modexpByTheBook follows the EIPs in math/big. It returns no output for a call
// that is long.
func modexpByTheBook(fork evm.Fork, input []byte) (gas *big.Int, output []byte) {
	number := func(from, length *big.Int) *big.Int {
		field := make([]byte, length.Int64())
		if from.Cmp(big.NewInt(int64(len(input)))) < 0 {
			copy(field, input[from.Int64():])
		}
		return new(big.Int).SetBytes(field)
	}
	n, add := big.NewInt, func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
	mul, div := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }, func(a *big.Int, b int64) *big.Int { return new(big.Int).Div(a, n(b)) }
	larger := func(xs ...*big.Int) *big.Int { return slices.MaxFunc(xs, (*big.Int).Cmp) }

	baseLen, expLen, modLen := number(n(0), n(32)), number(n(32), n(32)), number(n(64), n(32))
	x, tail := larger(baseLen, modLen), larger(add(expLen, n(-32)), n(0))
	head, words := number(add(n(96), baseLen), new(big.Int).Sub(expLen, tail)), div(add(x, n(7)), 8)
	iterations := func(c int64) *big.Int { return larger(n(1), add(mul(n(c), tail), n(int64(max(head.BitLen()-1, 0))))) }
	switch square := mul(x, x); {
	case fork == evm.Berlin:
		gas = larger(n(200), div(mul(mul(words, words), iterations(8)), 3))
	case fork == evm.Osaka && x.Cmp(n(32)) <= 0:
		gas = larger(n(500), mul(n(16), iterations(16)))
	case fork == evm.Osaka:
		gas = larger(n(500), mul(mul(n(2), mul(words, words)), iterations(16)))
	case x.Cmp(n(64)) <= 0:
		gas = div(mul(square, iterations(8)), 20)
	case x.Cmp(n(1024)) <= 0:
		gas = div(mul(add(add(div(square, 4), mul(n(96), x)), n(-3072)), iterations(8)), 20)
	default:
		gas = div(mul(add(add(div(square, 16), mul(n(480), x)), n(-199680)), iterations(8)), 20)
	}
	if larger(x, expLen).Cmp(n(300)) > 0 {
		return gas, nil
	}
	output = make([]byte, modLen.Int64())
	if m := number(add(add(n(96), baseLen), expLen), modLen); m.Sign() > 0 {
		new(big.Int).Exp(number(n(96), baseLen), number(add(n(96), baseLen), expLen), m).FillBytes(output)
	}
	return gas, output
}

func FuzzEVM(f *testing.F) {
	f.Add([]byte{1}, []byte{1}, []byte{1}, []byte{3, 5, 11}, uint16(0))
	f.Add([]byte{40}, []byte{33}, []byte{65}, bytes.Repeat([]byte{0xfd}, 140), uint16(9))
	f.Add([]byte{}, bytes.Repeat([]byte{0xff}, 32), []byte{4, 1}, []byte{1}, uint16(20))
	f.Fuzz(func(t *testing.T, baseLen, expLen, modLen, data []byte, cut uint16) {
		var input []byte
		for _, length := range [][]byte{baseLen, expLen, modLen} {
			input = append(input, append(make([]byte, 32), length...)[len(length):]...)
		}
		input = append(input, data...)
		input = input[:max(len(input)-int(cut), 0)]
		for _, fork := range []evm.Fork{evm.Byzantium, evm.Berlin, evm.Osaka} {
			gas, want := modexpByTheBook(fork, input)
			if got := fork.RequiredGas(input); gas.IsUint64() && got != gas.Uint64() || !gas.IsUint64() && got != math.MaxUint64 {
				t.Fatalf("fork %d, %x: gas %d, want %v", fork, input, got, gas)
			}
			if want == nil && gas.BitLen() > 18 && gas.BitLen() <= 33 {
				continue // allowed, but slow
			}
			got, err := fork.Run(input)
			if want != nil && (err != nil || !bytes.Equal(got, want)) || gas.BitLen() > 33 && err == nil {
				t.Fatalf("fork %d, %x: got %x, error %v; want %x", fork, input, got, err, want)
			}
		}
	})
}
