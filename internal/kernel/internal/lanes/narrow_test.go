package lanes_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func needAVX2(t *testing.T) {
	if !features.Present().Has(features.AVX2) {
		t.Skip("no AVX2")
	}
}

// digits returns eight numbers of n digits, against a guard page. Those in lane 0 are all ones,
// which fills the columns the most.
func digits(t *testing.T, g *fuzz.Generator, n, width int) []uint64 {
	z := make([]uint64, lanes.Count*n)
	for lane := range lanes.Count {
		x := testkit.Limbs(g.Number(n*width), n)
		for i := range n {
			z[lanes.Count*i+lane] = 1<<width - 1
			if lane > 0 {
				z[lanes.Count*i+lane] &= nat.Window(x, width*i)
			}
		}
	}
	return testkit.Guarded(t, z, g.IntN(2) == 0)
}

func TestNarrowAgainstPortableTwin(t *testing.T) {
	needAVX2(t)
	g := fuzz.NewGenerator(4)
	for bits := 65; bits <= lanes.NarrowMaxBits; bits++ {
		n := lanes.NarrowDigits(bits)
		width := lanes.NarrowDigitBits(n)
		if n*width < bits+4 {
			t.Fatalf("%d digits of %d bits leave no four spare above %d", n, width, bits)
		}
		if bits < lanes.NarrowMaxBits && lanes.NarrowDigits(bits+1) == n {
			continue
		}
		for round := range testkit.Rounds(2 + 3000/(n*n)) {
			x, y, got, consts := digits(t, g, n, width), digits(t, g, n, width), digits(t, g, n, width), digits(t, g, n+1, width)
			for lane := range lanes.Count {
				consts[lanes.Count+lane] |= 1
				consts[lane] = -nat.WordInverse(consts[lanes.Count+lane])
			}
			want, work := make([]uint64, len(x)), testkit.Guarded(t, make([]uint64, lanes.NarrowWorkSize(n)), round%2 == 0)
			for _, other := range [][]uint64{y, x} {
				lanes.NarrowMul(got, x, other, consts, work)
				lanes.MulPortable(want, x, other, consts, width)
				if !slices.Equal(got, want) {
					t.Fatalf("%d digits, %x * %x mod %x:\n got %x\nwant %x", n, x, other, consts, got, want)
				}
			}
		}
	}
}

func TestNarrowTables(t *testing.T) {
	needAVX2(t)
	const entries = 4
	g := fuzz.NewGenerator(5)
	for n := 3; n < 16; n++ {
		size := lanes.Count * n
		table, want := digits(t, g, entries*n, 29), make([]uint64, size)
		var offsets [lanes.Count]uint64
		for lane := range offsets {
			offsets[lane] = uint64(size * g.IntN(entries))
		}
		for i := range want {
			want[i] = table[offsets[i%lanes.Count]+uint64(i)]
		}
		lanes.Pack(table, size)
		for name, lookUp := range map[string]func(z, table []uint64, offsets *[lanes.Count]uint64){
			"gather": lanes.NarrowGather, "twin": lanes.NarrowScanPortable,
			"scan": func(z, table []uint64, offsets *[lanes.Count]uint64) { lanes.NarrowScan(z, table, offsets, entries) },
		} {
			got := digits(t, g, n, 52)
			lookUp(got, table, &offsets)
			if !slices.Equal(got, want) {
				t.Errorf("%s of %d digits: got %x, want %x", name, n, got, want)
			}
		}
	}
}

func TestSumsAgainstPortableTwin(t *testing.T) {
	needAVX2(t)
	g := fuzz.NewGenerator(6)
	for round := range testkit.Rounds(200) {
		n, width := 1+g.IntN(12), []int{28, 29, lanes.DigitBits}[round%3]
		if width == lanes.DigitBits && !fastpath.IFMA.Available() {
			continue
		}
		x, y, consts := digits(t, g, n, 63), digits(t, g, n, 63), digits(t, g, n+1, width) // with stale bits above the digits
		value := func(x []uint64) *big.Int {
			z := new(big.Int)
			for i := n - 1; i >= 0; i-- {
				z.Add(z.Lsh(z, uint(width)), testkit.Big(x[lanes.Count*i+5]&(1<<width-1)))
			}
			return z
		}
		r, sum, difference := new(big.Int).Lsh(big.NewInt(1), uint(n*width)), make([]uint64, len(x)), make([]uint64, len(x))
		lanes.SumsPortable(sum, difference, x, y, consts[lanes.Count:], width)
		a, b, m := value(x), value(y), value(consts[lanes.Count:])
		testkit.Expect(t, "sum", value(sum), nil, new(big.Int).Mod(new(big.Int).Add(a, b), r), a, b)
		testkit.Expect(t, "difference", value(difference), nil, m.Mod(m.Sub(m.Add(m.Lsh(m, 1), a), b), r), a, b)
		lanes.SumAndDifference(y, x, x, y, consts, width)
		if !slices.Equal(y, sum) || !slices.Equal(x, difference) {
			t.Fatalf("%d digits of %d bits: got %x and %x, want %x and %x", n, width, y, x, sum, difference)
		}
	}
}
