package ifma_test

import (
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/plumbing/arena"
)

// eachRootWidth runs test on the widest root for each count of digits up to most.
func eachRootWidth(t *testing.T, most int, test func(t *testing.T, bits int)) {
	if !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	for bits := 65; ifma.RootDigits(bits) <= most; bits++ {
		if n := ifma.RootDigits(bits); n != ifma.RootDigits(bits+1) {
			t.Run(fmt.Sprint(n), func(t *testing.T) { test(t, bits) })
		}
	}
}

func newRoot(m *big.Int, bits int) modulus {
	n := ifma.RootDigits(bits)
	k := modulus{n, make([]uint64, ifma.ConstsSize(n))}
	ifma.SetConsts(k.consts, testkit.Limbs(m, n), n, new(arena.Arena))
	return k
}

// checkSquared compares (x0, x1)*(y0, y1) and the square of the first with the twin's. place moves an
// operand to memory of the caller's choice.
func (k modulus) checkSquared(t *testing.T, x0, x1, y0, y1 *big.Int, place func([]uint64) []uint64) {
	x, y := place(slices.Concat(k.digits(x0), k.digits(x1))), place(slices.Concat(k.digits(y0), k.digits(y1)))
	got, want := place(make([]uint64, len(x))), make([]uint64, len(x))
	consts, work := place(k.consts), place(make([]uint64, ifma.SquaredWorkSize(k.n)))
	for _, other := range [][]uint64{y, x} {
		ifma.MulSquaredPortable(want, x, other, consts, k.n)
		for _, public := range []bool{false, true} {
			ifma.MulSquared(got, x, other, consts, work, k.n, public)
			if !slices.Equal(got, want) {
				t.Fatalf("%x * %x with %x, public %t:\n got %x\nwant %x", x, other, consts, public, got, want)
			}
		}
	}
}

func TestSquaredAgainstPortableTwin(t *testing.T) {
	g := fuzz.NewGenerator(3)
	eachRootWidth(t, 96, func(t *testing.T, bits int) {
		for round := range testkit.Rounds(40) {
			m := g.Number(bits - g.IntN(2)*g.IntN(bits-2))
			twice := new(big.Int).Lsh(m.SetBit(m, 0, 1), 1)
			half := func() *big.Int { return new(big.Int).Mod(g.Operand(twice), twice) }
			newRoot(m, bits).checkSquared(t, half(), half(), half(), half(), func(x []uint64) []uint64 { return testkit.Guarded(t, x, round%2 == 0) })
		}
	})
}

// This follows TestRareCarryInEveryLane, for the six sites of a product modulo a square. Those of the
// first half depend on x0 alone, and given x0, those of the second on x1.
func TestSquaredRareCarryInEveryLane(t *testing.T) {
	eachRootWidth(t, 60, func(t *testing.T, bits int) {
		source, n := rand.New(rand.NewSource(int64(bits))), ifma.RootDigits(bits)
		random := func(bits int) *big.Int { return new(big.Int).Rand(source, new(big.Int).Lsh(big.NewInt(1), uint(bits))) }
		rBits, m := ifma.DigitBits*n, random(bits)
		m.SetBit(m, 0, 1).SetBit(m, bits-1, 1)
		k, r := newRoot(m, bits), new(big.Int).Lsh(big.NewInt(1), uint(rBits))
		var y0, inverse *big.Int // y0 is short, so that the results stay below R for any x0 and x1
		for inverse == nil {
			y0 = random(bits - 8)
			inverse = new(big.Int).ModInverse(y0, new(big.Int).Mul(m, r))
		}
		y1, minusInverseOfM := random(bits-8), new(big.Int).Sub(r, testkit.Inverse(m, r))

		// solve returns the x for which the sum x*y0 + rest has the target at the site.
		solve := func(s site, target, rest *big.Int) *big.Int {
			sum, modulo := new(big.Int).Set(target), r
			switch s {
			case quotient:
				sum.Neg(sum.Mul(sum, m))
			case result:
				sum, modulo = sum.Mul(sum, r), m
			default:
			}
			return testkit.Mul(sum.Sub(sum, rest), inverse, modulo)
		}
		for _, s := range []site{lowProduct, quotient, result} {
			width := map[bool]int{false: rBits, true: bits - 2}[s == result]
			for lane := range width / ifma.DigitBits {
				for _, digits := range [][]uint64{{0}, {0, 0}, {0, digitMask}} {
					aimed := k.digits(random(width))
					copy(aimed[lane:width/ifma.DigitBits], digits)
					target, x0 := fromDigits(aimed), random(bits-8)
					rest := testkit.Mul(new(big.Int).Mul(x0, y0), minusInverseOfM, r)
					rest.Add(rest, new(big.Int).Mul(x0, y1))
					k.checkProduct(t, solve(s, target, new(big.Int)), x0, y0, y1)
					k.checkProduct(t, x0, solve(s, target, rest), y0, y1)
				}
			}
		}
	})
}

// checkProduct compares (x0, x1)*(y0, y1) with the twin's, on public operands, whose ripples are skipped.
func (k modulus) checkProduct(t *testing.T, x0, x1, y0, y1 *big.Int) {
	x, y := slices.Concat(k.digits(x0), k.digits(x1)), slices.Concat(k.digits(y0), k.digits(y1))
	got, want := make([]uint64, len(x)), make([]uint64, len(x))
	ifma.MulSquaredPortable(want, x, y, k.consts, k.n)
	ifma.MulSquared(got, x, y, k.consts, make([]uint64, ifma.SquaredWorkSize(k.n)), k.n, true)
	if !slices.Equal(got, want) {
		t.Fatalf("%x * %x with %x:\n got %x\nwant %x", x, y, k.consts, got, want)
	}
}
