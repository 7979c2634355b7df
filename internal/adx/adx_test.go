package adx_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/arena"
	"github.com/modarith/modarith/internal/generic"
	"github.com/modarith/modarith/internal/nat"
	"github.com/modarith/modarith/internal/testkit"
)

func TestAgainstPortableTwin(t *testing.T) {
	if !fastpath.ADX.Available() {
		t.Skip("no ADX")
	}
	g := fuzz.NewGenerator(1)
	sizes := []int{383, 512, 1025} // deep in the recursions
	for n := 2; n <= 257; n++ {
		sizes = append(sizes, n)
	}
	for _, n := range sizes {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			for round := range testkit.Rounds(2 + 2000/n) {
				m := g.Number(64*n - g.IntN(2)*g.IntN(64))
				m.SetBit(m, 0, 1)
				guard := func(x []uint64) []uint64 { return testkit.Guarded(t, x, round%2 == 0) }
				consts := guard(adx.Consts(testkit.Limbs(m, n), new(arena.Arena)))
				twinConsts := generic.Consts(testkit.Limbs(m, n), new(arena.Arena))
				x := guard(testkit.Limbs(new(big.Int).Mod(g.Operand(m), m), n))
				y := guard(testkit.Limbs(g.Number(64*n), n))
				got, want, work := guard(make([]uint64, n)), make([]uint64, n), guard(make([]uint64, adx.WorkSize(n)))

				adx.Mul(got, x, y, consts, work)
				generic.Mul(want, x, y, twinConsts, work)
				if !slices.Equal(got, want) {
					t.Fatalf("%x * %x mod %x: got %x, want %x", x, y, m, got, want)
				}
				adx.Sqr(got, x, consts, work, 2)
				generic.Sqr(want, x, twinConsts, work)
				generic.Sqr(want, want, twinConsts, work)
				if !slices.Equal(got, want) {
					t.Fatalf("%x^4 mod %x: got %x, want %x", x, m, got, want)
				}
				adx.SqrMul(got, y, consts, work, 1)
				generic.Sqr(want, want, twinConsts, work)
				generic.Mul(want, want, y, twinConsts, work)
				if !slices.Equal(got, want) {
					t.Fatalf("%x^8 * %x mod %x: got %x, want %x", x, y, m, got, want)
				}
			}
		})
	}
}

func TestLookup(t *testing.T) {
	const entries = 8
	for n := 2; n < 14; n++ {
		table := testkit.Guarded(t, testkit.Limbs(fuzz.NewGenerator(2).Number(64*n*entries), n*entries), false)
		for i := range table {
			table[i] += uint64(i)
		}
		for index := range entries {
			for _, lookup := range []func(z, table []uint64, index uint64){adx.Lookup, nat.Lookup} {
				got := testkit.Guarded(t, make([]uint64, n), false)
				if lookup(got, table, uint64(index)); !slices.Equal(got, table[index*n:][:n]) {
					t.Fatalf("entry %d of %d words: got %x", index, n, got)
				}
			}
		}
	}
}
