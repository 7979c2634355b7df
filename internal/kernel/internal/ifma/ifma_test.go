package ifma_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/plumbing/arena"
)

func TestAgainstPortableTwin(t *testing.T) {
	if !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	g := fuzz.NewGenerator(1)
	for bits := 50; bits <= ifma.MaxBits; bits += ifma.DigitBits {
		n := ifma.Digits(bits)
		widest := ifma.Digits(bits+ifma.DigitBits) != n
		if !widest || n > 320 && n != 1016 && n != 1024 && bits != ifma.MaxBits {
			continue
		}
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			for round := range testkit.Rounds(1 + 400000/(n*n)) {
				comparePair(t, g, bits, round)
			}
		})
	}
}

// comparePair runs two products side by side, and the first of them alone.
func comparePair(t *testing.T, g *fuzz.Generator, bits, round int) {
	n := ifma.Digits(bits)
	size, constsSize := ifma.Size(n), ifma.ConstsSize(n)
	room := func(words int) []uint64 { return testkit.Guarded(t, make([]uint64, words), round%2 == 1) }
	x, y, got, consts, work := room(2*size), room(2*size), room(2*size), room(2*constsSize), room(ifma.WorkSize(n))
	for i := range 2 {
		m := g.Number(bits - g.IntN(2)*g.IntN(bits))
		m.SetBit(m, 0, 1)
		twice := new(big.Int).Lsh(m, 1)
		a, b := g.Operand(twice), g.Operand(twice)
		if round == 0 { // the largest column sums
			m.Sub(m.Lsh(big.NewInt(1), uint(bits)), big.NewInt(1))
			twice.Lsh(m, 1)
			a, b = big.NewInt(-1), big.NewInt(-1)
		}
		ifma.SetConsts(consts[i*constsSize:][:constsSize], testkit.Limbs(m, n), n, new(arena.Arena))
		ifma.ToDigits(x[i*size:][:size], testkit.Limbs(a.Mod(a, twice), n))
		ifma.ToDigits(y[i*size:][:size], testkit.Limbs(b.Mod(b, twice), n))
	}
	want := make([]uint64, 2*size)
	for _, other := range [][]uint64{y, x} {
		ifma.MulPortable(want, x, other, consts, n)
		ifma.MulPortable(want[size:], x[size:], other[size:], consts[constsSize:], n)
		for variant := range 4 {
			count := 1 + variant%2
			ifma.Mul(got, x, other, consts, work, n, count, variant >= 2)
			if !slices.Equal(got[:count*size], want[:count*size]) {
				t.Fatalf("%d of %x * %x with %x:\n got %x\nwant %x", count, x, other, consts, got, want)
			}
		}
	}
}

func TestLookup(t *testing.T) {
	if ifma.Built && !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	const size, stride, entries = 24, 48, 16
	table := testkit.Guarded(t, testkit.Limbs(fuzz.NewGenerator(2).Number(64*stride*entries), stride*entries), false)
	for i := range table {
		table[i] += uint64(i)
	}
	for index := range entries {
		got := testkit.Guarded(t, make([]uint64, size), false)
		ifma.Lookup(got, table[size:], stride, entries, uint64(index))
		if want := table[index*stride+size:][:size]; !slices.Equal(got, want) {
			t.Fatalf("entry %d: got %x, want %x", index, got, want)
		}
	}
}
