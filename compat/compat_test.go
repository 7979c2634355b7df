package compat_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/compat"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// A function is one of compat's beside math/big's, on a list of operands of which the
// first few are outputs.
type function struct {
	name           string
	outputs, arity int
	ours, theirs   func(v []*big.Int) *big.Int
	// skip reports whether math/big is no oracle for these inputs.
	skip func(in []*big.Int) bool
}

func number(n int) *big.Int { return big.NewInt(int64(n)) }

func truth(b bool) *big.Int {
	if b {
		return number(1)
	}
	return number(0)
}

var functions = []function{
	{
		"Exp", 1, 4,
		func(v []*big.Int) *big.Int { return compat.Exp(v[0], v[1], v[2], v[3]) },
		func(v []*big.Int) *big.Int {
			if v[1].Sign() < 0 && v[3].Sign() != 0 { // around math/big's fault
				return v[0].Exp(new(big.Int).Mod(v[1], v[3]), v[2], v[3])
			}
			return v[0].Exp(v[1], v[2], v[3])
		},
		func(in []*big.Int) bool { return in[2].Sign() == 0 && in[1].BitLen() > 6 }, // too long
	},
	{
		"MulMod", 1, 4,
		func(v []*big.Int) *big.Int { return compat.MulMod(v[0], v[1], v[2], v[3]) },
		func(v []*big.Int) *big.Int { return v[0].Mod(new(big.Int).Mul(v[1], v[2]), v[3]) }, nil,
	},
	{
		"ModInverse", 1, 3,
		func(v []*big.Int) *big.Int { return compat.ModInverse(v[0], v[1], v[2]) },
		func(v []*big.Int) *big.Int { return v[0].ModInverse(v[1], v[2]) }, nil,
	},
	{
		"GCD", 1, 3,
		func(v []*big.Int) *big.Int { return compat.GCD(v[0], nil, nil, v[1], v[2]) },
		func(v []*big.Int) *big.Int { return v[0].GCD(nil, nil, v[1], v[2]) }, nil,
	},
	{
		"GCD with x", 2, 4,
		func(v []*big.Int) *big.Int { return compat.GCD(v[0], v[1], nil, v[2], v[3]) },
		func(v []*big.Int) *big.Int { return v[0].GCD(v[1], nil, v[2], v[3]) }, nil,
	},
	{
		"GCD with y", 2, 4,
		func(v []*big.Int) *big.Int { return compat.GCD(v[0], nil, v[1], v[2], v[3]) },
		func(v []*big.Int) *big.Int { return v[0].GCD(nil, v[1], v[2], v[3]) }, nil,
	},
	{
		"GCD with both", 3, 5,
		func(v []*big.Int) *big.Int { return compat.GCD(v[0], v[1], v[2], v[3], v[4]) },
		func(v []*big.Int) *big.Int { return v[0].GCD(v[1], v[2], v[3], v[4]) }, nil,
	},
	{
		"Jacobi", 0, 2,
		func(v []*big.Int) *big.Int { return number(compat.Jacobi(v[0], v[1])) },
		func(v []*big.Int) *big.Int { return number(big.Jacobi(v[0], v[1])) }, nil,
	},
	{
		"ModSqrt", 1, 3,
		func(v []*big.Int) *big.Int { return compat.ModSqrt(v[0], v[1], v[2]) },
		func(v []*big.Int) *big.Int { return v[0].ModSqrt(v[1], v[2]) },
		func(in []*big.Int) bool { // where math/big might never return
			x, p := in[0], in[1]
			return p.Bit(0) == 1 && p.Bits()[0]%8 == 1 && !p.ProbablyPrime(0) && big.Jacobi(x, p) == 1 &&
				(p.BitLen() == 1 || compat.ModSqrt(nil, x, p) == nil)
		},
	},
	{
		"ProbablyPrime", 0, 1,
		func(v []*big.Int) *big.Int { return truth(compat.ProbablyPrime(v[0], 9)) },
		func(v []*big.Int) *big.Int { return truth(v[0].ProbablyPrime(1)) }, nil,
	},
}

// outcome calls f on copies of the inputs, and describes all that a caller can see. The
// first output is the same value as input number shared, if there is such an input.
func (fn function) outcome(f func([]*big.Int) *big.Int, in []*big.Int, output, shared int) (seen string) {
	var v []*big.Int
	for range fn.outputs {
		v = append(v, number(-77))
	}
	for _, x := range in {
		v = append(v, new(big.Int).Set(x))
	}
	if output < fn.outputs && shared < len(in) {
		v[output] = v[fn.outputs+shared]
	}
	defer func() {
		if recover() != nil {
			seen = "a panic"
		}
	}()
	result := f(v)
	for _, x := range v { // math/big can leave a cofactor as -0, which prints so
		x.Mul(x, number(1))
	}
	return fmt.Sprintf("%#x, which is z: %v, and leaves %#x", result, result == v[0], v)
}

// check compares every function on the last of x, y and m that it takes. choice picks
// which output is which input.
func check(t *testing.T, x, y, m *big.Int, choice int) {
	t.Helper()
	for _, fn := range functions {
		in := [][]*big.Int{1: {m}, 2: {x, m}, 3: {x, y, m}}[fn.arity-fn.outputs]
		if fn.skip != nil && fn.skip(in) {
			continue
		}
		output, shared := choice%3, choice/3%4
		if got, want := fn.outcome(fn.ours, in, output, shared), fn.outcome(fn.theirs, in, output, shared); got != want {
			t.Fatalf("%s of %#x, with output %d as input %d:\n got %s\nwant %s", fn.name, in, output, shared, got, want)
		}
	}
}

func TestAllSmallNumbers(t *testing.T) {
	limit := testkit.Rounds(120) + 20
	for m := -limit; m <= limit; m++ {
		for x := -limit / 2; x <= limit; x++ {
			check(t, number(x), number((x+m)%7), number(m), (x+limit)*5+m+limit)
		}
	}
}

func TestGeneratedNumbers(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for round := range testkit.Rounds(3000) {
		m := g.Modulus(g.Width(700 + 3500*(g.IntN(20)/19)))
		x, y := g.Operand(m), g.Exponent(80)
		if round%3 == 0 {
			m.SetBit(m, 0, 1)
		}
		if round%7 == 0 {
			m.Neg(m)
		}
		check(t, x, y, m, g.IntN(12))
	}
}

// The root depends on the method, and that on how many twos p-1 has.
func TestSquareRootsModuloPrimes(t *testing.T) {
	g := fuzz.NewGenerator(2)
	for range testkit.Rounds(300) {
		step := new(big.Int).Lsh(number(1), uint([]int{1, 2, 3, 4, 9, 70}[g.IntN(6)]))
		p := new(big.Int).Mul(g.Number(g.Width(560)), step)
		p.Add(p, number(1))
		for !compat.ProbablyPrime(p, 0) {
			p.Add(p, step)
		}
		x := g.Operand(p)
		check(t, x, number(1), p, g.IntN(12))
		check(t, x.Mul(x, x), number(1), p, g.IntN(12))
	}
}

func TestWideProductsAndGCDs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	g := fuzz.NewGenerator(3)
	for range testkit.Rounds(60) {
		m := g.Number(2000 + random.IntN(12_000))
		x, y := g.Operand(m), g.Operand(m)
		testkit.Expect(t, "MulMod", compat.MulMod(nil, x, y, m), nil, testkit.Mul(x, y, m), x, y, m)
		testkit.Expect(t, "square", compat.MulMod(nil, x, x, m), nil, testkit.Mul(x, x, m), x, m)
		testkit.Expect(t, "GCD", compat.GCD(nil, nil, nil, x, m), nil, new(big.Int).GCD(nil, nil, x, m), x, m)
	}
}

func TestTheThreeDifferences(t *testing.T) {
	testkit.Expect(t, "(-2)^-1 mod 7", compat.Exp(nil, number(-2), number(-1), number(7)), nil, number(3))

	// 2 = -4*0 + 2*1, and math/big gives that 0 the sign of -4.
	cofactor := number(5)
	compat.GCD(nil, cofactor, nil, number(-4), number(2))
	if cofactor.Cmp(number(0)) != 0 {
		t.Errorf("the cofactor of -4 is %v, which does not compare as 0", cofactor)
	}

	// math/big never finds a non-residue of a square, and never reaches 1 modulo 3*11.
	square := new(big.Int).Lsh(number(1), 127)
	square.Sub(square, number(1)).Mul(square, square)
	for _, p := range []*big.Int{number(9), number(33), square} {
		z := number(5)
		if compat.ModSqrt(z, number(2), p) != nil || z.Int64() != 5 {
			t.Errorf("modulo %v, z became %v", p, z)
		}
	}
}

func TestNoUndocumentedPanic(t *testing.T) {
	for what, c := range map[string][2]*big.Int{
		"a nil modulus":   {compat.Exp(nil, number(-2), number(5), nil), number(-32)},
		"nil operands":    {compat.Exp(nil, nil, nil, number(7)), number(1)},
		"a nil factor":    {compat.MulMod(nil, nil, number(3), number(7)), number(0)},
		"a nil gcd":       {compat.GCD(nil, nil, nil, nil, number(-4)), number(4)},
		"a nil square":    {compat.ModSqrt(nil, nil, number(7)), number(0)},
		"negative rounds": {truth(compat.ProbablyPrime(testkit.Fields()[0], -1)), number(1)},
		"a nil prime":     {truth(compat.ProbablyPrime(nil, 1)), number(0)},
	} {
		testkit.Expect(t, what, c[0], nil, c[1])
	}
}

func FuzzAgainstMathBig(f *testing.F) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(60) {
		m := g.Modulus(g.Width(600))
		f.Add(g.Operand(m).Bytes(), g.Exponent(100).Bytes(), m.Bytes(), uint8(g.IntN(256)))
	}
	for _, p := range testkit.Fields() {
		f.Add([]byte{4}, []byte{3}, p.Bytes(), uint8(0))
	}
	f.Fuzz(func(t *testing.T, x, y, m []byte, flags uint8) {
		signed := func(b []byte, most int, bit uint8) *big.Int {
			n := new(big.Int).SetBytes(b[:min(len(b), most)])
			if flags&bit != 0 {
				n.Neg(n)
			}
			return n
		}
		check(t, signed(x, 300, 1), signed(y, 30, 2), signed(m, 150, 4), int(flags>>3))
	})
}
