//go:build !purego

package radix28

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRowsAgainstPortableTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	words := func(n, bits int) []uint64 {
		all := make([]uint64, n)
		for i := range all {
			all[i] = (random.Uint64() | -random.Uint64N(2)) >> (64 - bits)
		}
		return all
	}
	for n := 8; n <= 148; n += chunk {
		rows, consts := chunk*(1+random.IntN(min(n, run)/chunk)), make([]uint64, ConstsSize(n))
		x, y, packed, m := words(n, DigitBits), words(rows, DigitBits), words(n/2, 64), words(n, 64)
		m[0] |= 1
		SetConsts(consts, m, n)
		for name, twins := range map[string][2]func(t []uint64){
			"product": {func(t []uint64) { productRows(t, x, y, packed) }, func(t []uint64) { productRowsPortable(t, x, y) }},
			"square":  {func(t []uint64) { squareRows(t, x, packed, rows) }, func(t []uint64) { squareRowsPortable(t, x, rows) }},
			"reduce":  {func(t []uint64) { reduceRows(t, consts, n, rows) }, func(t []uint64) { reduceRowsPortable(t, consts, n, rows) }},
			"carry":   {func(t []uint64) { carryInto(t[:n], t[rows:]) }, func(t []uint64) { carryIntoPortable(t[:n], t[rows:]) }},
		} {
			got := words(n+rows, 63)
			want := slices.Clone(got)
			twins[0](got)
			twins[1](want)
			if !slices.Equal(got, want) {
				t.Fatalf("%s of %d digits and %d rows:\n got %x\nwant %x", name, n, rows, got, want)
			}
		}
	}
}
