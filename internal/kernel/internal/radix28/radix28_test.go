package radix28_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/radix28"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// widths has every short count of digits, and those on each side of a change in how the columns are settled.
var widths = []int{8, 10, 12, 14, 16, 20, 24, 40, 76, 84, 88, 124, 128, 148, 248, 252, 256, 376}

// A fixture has a modulus, and memory against guard pages.
type fixture struct {
	*testing.T
	g        *fuzz.Generator
	n        int
	extreme  bool // whether every number is as large as it may be, which gives the fullest columns
	m, radix *big.Int
	consts   []uint64
}

func eachFixture(t *testing.T, spareBits int, test func(f *fixture)) {
	g := fuzz.NewGenerator(1)
	for _, n := range widths {
		for round := range 2 + testkit.Rounds(20000/(n*n)) {
			f := &fixture{T: t, g: g, n: n, extreme: round == 0, radix: new(big.Int).Lsh(big.NewInt(1), uint(n*radix28.DigitBits))}
			f.m = f.below(new(big.Int).Rsh(f.radix, uint(spareBits)))
			f.m.Or(f.m, big.NewInt(3))
			f.consts = f.room(radix28.ConstsSize(n))
			radix28.SetConsts(f.consts, testkit.Limbs(f.m, n), n)
			test(f)
		}
	}
}

func (f *fixture) room(words int) []uint64 {
	return testkit.Guarded(f.T, slices.Repeat([]uint64{1<<64 - 1}, words), f.g.IntN(2) == 0)
}

func (f *fixture) below(limit *big.Int) *big.Int {
	x := f.g.Operand(limit)
	if f.extreme {
		x = big.NewInt(-1)
	}
	return x.Mod(x, limit)
}

func (f *fixture) residue() *big.Int { return f.below(new(big.Int).Lsh(f.m, 1)) }

func (f *fixture) digits(numbers ...*big.Int) []uint64 {
	words := f.room(f.n * len(numbers))
	for i, x := range numbers {
		nat.Unpack(words[i*f.n:][:f.n], testkit.Limbs(x, f.n), radix28.DigitBits)
	}
	return words
}

// reduce returns (t + q*m)/R, and the only q < R that makes it whole.
func (f *fixture) reduce(t *big.Int) (z, q *big.Int) {
	q = new(big.Int).ModInverse(f.m, f.radix)
	q.Mul(q, t).Neg(q).Mod(q, f.radix)
	z = new(big.Int).Mul(q, f.m)
	return z.Add(z, t).Div(z, f.radix), q
}

func mul(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

func TestProducts(t *testing.T) {
	eachFixture(t, 2, func(f *fixture) {
		x := f.residue()
		for _, pair := range [][2]*big.Int{{x, x}, {x, f.residue()}, {f.below(f.radix), f.below(f.m)}} {
			z, y := f.digits(pair[0]), f.digits(pair[1])
			if pair[0] == pair[1] {
				y = z
			}
			radix28.Mul(z, z, y, f.consts, f.room(radix28.WorkSize(f.n)))
			if want, _ := f.reduce(mul(pair[0], pair[1])); !slices.Equal(z, f.digits(want)) {
				t.Fatalf("%#x * %#x mod %#x: got the digits %x, want %#x", pair[0], pair[1], f.m, z, want)
			}
		}
	})
}

func TestProductsModuloASquare(t *testing.T) {
	eachFixture(t, 4, func(f *fixture) {
		if f.n%4 != 0 { // RootDigits gives no unrolled width
			return
		}
		x := []*big.Int{f.residue(), f.residue()}
		for i, y := range [][]*big.Int{x, {f.residue(), f.residue()}} {
			z, other := f.digits(x...), f.digits(y...)
			if i == 0 {
				other = z
			}
			radix28.MulSquared(z, z, other, f.consts, f.room(radix28.SquaredWorkSize(f.n)))
			first, q := f.reduce(mul(x[0], y[0]))
			second, _ := f.reduce(q.Add(q, mul(x[0], y[1])).Add(q, mul(x[1], y[0])))
			if !slices.Equal(z, f.digits(first, second)) {
				t.Fatalf("%#x * %#x mod %#x: got the digits %x, want %#x and %#x", x, y, f.m, z, first, second)
			}
		}
	})
}
