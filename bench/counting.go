package main

import (
	"context"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/power"
)

// The peers here are the loops that people write, with % and a constant modulus.
const (
	contestPrime = 998244353
	byHand       = "by hand"
)

func tableByHand(n int) (factorials, inverses []uint32) {
	factorials, inverses = make([]uint32, n+1), make([]uint32, n+1)
	x := uint64(1)
	for i := range factorials {
		factorials[i] = uint32(x)
		x = x * uint64(i+1) % contestPrime
	}
	x = must(modexp.Uint64(uint64(factorials[n]), contestPrime-2, contestPrime))
	for i := n; i >= 0; i-- {
		inverses[i] = uint32(x)
		x = x * uint64(i) % contestPrime
	}
	return factorials, inverses
}

func buildTable(n int) row {
	return row{fmt.Sprintf("build a table of %.0e, each entry", float64(n)), func() race {
		return race{n, []contestant{
			each(us, 1, from64, func(z *uint64, _ int) {
				*z = must(must(binomial.NewTable64(context.Background(), uint64(n), contestPrime)).InverseFactorial(12345))
			}),
			each(byHand, 1, from64, func(z *uint64, _ int) {
				_, inverses := tableByHand(n)
				*z = uint64(inverses[12345])
			}),
		}}
	}}
}

func pairs(count int, limit uint64) (ns, ks []uint64) {
	for range count {
		n := random.Uint64N(limit + 1)
		ns, ks = append(ns, n), append(ks, random.Uint64N(n+1))
	}
	return ns, ks
}

func tableQueries(asSlices bool) race {
	const size = 10_000_000
	table := must(binomial.NewTable64(context.Background(), size, contestPrime))
	factorials, inverses := tableByHand(size)
	ns, ks := pairs(1<<20, size)
	ours, theirs := make([]uint64, len(ns)), make([]uint64, len(ns))
	return race{len(ns), []contestant{
		whole(us, ours, from64, func() {
			if asSlices {
				check(table.ChooseSlices(ours, ns, ks))
				return
			}
			for i, n := range ns {
				ours[i] = must(table.Choose(n, ks[i]))
			}
		}),
		whole(byHand, theirs, from64, func() {
			for i, n := range ns {
				theirs[i] = uint64(factorials[n]) * uint64(inverses[ks[i]]) % contestPrime * uint64(inverses[n-ks[i]]) % contestPrime
			}
		}),
	}}
}

func compositeQueries(count int, m int64) row {
	return row{fmt.Sprintf("%d queries, n to 10^18, mod %d, each", count, m), func() race {
		ns, ks := pairs(count, 1e18)
		return race{count, []contestant{unchecked(us, func() {
			prepared := must(binomial.New(big.NewInt(m)))
			var z, n, k big.Int
			for i := range ns {
				check(prepared.Choose(context.Background(), &z, n.SetUint64(ns[i]), k.SetUint64(ks[i])))
			}
		})}}
	}}
}

func matrixPower() race {
	const n, k = 200, 1_000_000_000_000_000_000
	blank := func() [][]uint64 { return convert(make([]int, n), func(int) []uint64 { return make([]uint64, n) }) }
	a := convert(blank(), func(row []uint64) []uint64 {
		return convert(row, func(uint64) uint64 { return random.Uint64N(contestPrime) })
	})
	multiply := func(a, b [][]uint64) [][]uint64 {
		z := blank()
		for i, row := range z {
			for l, x := range a[i] {
				for j, y := range b[l] {
					row[j] = (row[j] + x*y) % contestPrime
				}
			}
		}
		return z
	}
	ours, theirs := make([]uint64, n), make([]uint64, n)
	return race{1, []contestant{
		whole(us, ours, from64, func() { copy(ours, must(power.Matrix64(context.Background(), a, big.NewInt(k), contestPrime))[7]) }),
		whole(byHand, theirs, from64, func() { copy(theirs, must(power.Semigroup(a, k, multiply))[7]) }),
	}}
}

func countingTable() table {
	return table{name: "counting", title: "Binomial tables and matrix powers, modulo 998244353 unless stated", rows: []row{
		buildTable(1e7), buildTable(1e8),
		{"random queries on a table of 1e+07, Choose", func() race { return tableQueries(false) }},
		{"random queries on a table of 1e+07, ChooseSlices", func() race { return tableQueries(true) }},
		compositeQueries(200_000, 720720), compositeQueries(200_000, 999983),
		compositeQueries(2_000_000, 999983), compositeQueries(200_000, 9999991),
		{"200x200 matrix to the power 10^18", matrixPower},
	}}
}
