package main

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A shape is a kind of modulus, base and exponent.
type shape struct {
	modulus  string // odd, even or 2^k
	base     string // full, tiny (2 to 9) or word
	exponent string // full, word or a number
}

func (s shape) row(bits int) row {
	return row{fmt.Sprintf("%d %s, x %s, e %s", bits, s.modulus, s.base, s.exponent), func() race {
		count := rotation(bits)
		if s.exponent != "full" {
			count = max(count, 8)
		}
		in := newInputs(count, func() (x, e, m *big.Int) {
			m = map[string]func(int) *big.Int{"odd": odd, "even": even, "2^k": powerOfTwo}[s.modulus](bits)
			x = map[string]*big.Int{"full": below(m), "tiny": big.NewInt(2 + random.Int64N(8)), "word": number(min(64, bits-1))}[s.base]
			e, isNumber := new(big.Int).SetString(s.exponent, 10)
			if !isNumber {
				// math/big takes minutes over a full exponent at 65,536 bits.
				e = number(map[string]int{"full": min(bits, 1<<28/bits), "word": 64}[s.exponent])
			}
			return x, e, m
		})
		return in.race(in.big(us, ourExp), in.mathBigExp())
	}}
}

func shapeTable() table {
	t := table{name: "shapes", title: "Unusual shapes of input", onRequest: true}
	for _, bits := range []int{64, 65, 128, 129, 256, 257, 385, 513, 1025, 2079, 4097} {
		for _, modulus := range []string{"odd", "even", "2^k"} {
			for _, base := range []string{"full", "tiny", "word"} {
				for _, exponent := range []string{"2", "3", "17", "65537", "word", "full"} {
					t.rows = append(t.rows, shape{modulus, base, exponent}.row(bits))
				}
			}
		}
	}
	t.summary = weakest
	return t
}

// weakest names the row in which math/big comes closest.
func weakest(results []result) string {
	least := slices.MinFunc(results, func(a, b result) int { return cmp.Compare(a.ratio("math/big"), b.ratio("math/big")) })
	return fmt.Sprintf("Least of %d ratios: %.2f, at %s.", len(results), least.ratio("math/big"), least.label)
}

// steepest names the row that is slowest against a wider modulus of its shape.
func steepest(results []result) string {
	worst, where := 0.0, "no row"
	for i, r := range results {
		_, shape, _ := strings.Cut(r.label, " ")
		for _, wider := range results[i+1:] {
			if excess := r.times[0] / wider.times[0]; strings.HasSuffix(wider.label, " "+shape) && excess > worst {
				worst, where = excess, r.label+" against "+strings.Fields(wider.label)[0]
			}
		}
	}
	return fmt.Sprintf("Most time against a wider modulus: %.2f, for %s.", worst, where)
}

func sweepTable() table {
	t := table{name: "sweep", title: "Every 32 bits", onRequest: true}
	t.summary = func(results []result) string { return weakest(results) + "\n" + steepest(results) }
	var sizes []int
	for bits := 32; bits <= 8320; bits += 32 {
		sizes = append(sizes, bits)
	}
	for _, modulus := range []string{"odd", "even"} {
		for _, exponent := range []string{"3", "65537", "full"} {
			for _, bits := range append(sizes, 16384, 65536) {
				t.rows = append(t.rows, shape{modulus, "full", exponent}.row(bits))
			}
		}
	}
	return t
}
