package fuzz_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestEveryPathIsRegistered(t *testing.T) {
	for _, op := range []fuzz.Op{fuzz.Exp, fuzz.Mul, fuzz.Inv} {
		for _, path := range fastpath.Paths() {
			registered := slices.ContainsFunc(fuzz.Targets(op), func(target fuzz.Target) bool { return strings.HasSuffix(target.Name, "/"+path.String()) })
			if registered != path.Available() {
				t.Errorf("%s on %v: registered %v, available %v", op, path, registered, path.Available())
			}
		}
	}
}

func TestEveryTargetAgreesAndRuns(t *testing.T) {
	for _, op := range fuzz.Ops() {
		t.Run(string(op), func(t *testing.T) {
			t.Parallel()
			targets := fuzz.Targets(op)
			totals := make([]int, len(targets))
			for _, c := range []fuzz.Config{
				{Cases: testkit.Rounds(300)},
				{Cases: 100 + testkit.Rounds(600), MaxBits: 256, BadModulus: true},
				{Cases: 200 + testkit.Rounds(600), MaxBits: 64},
				{Cases: 30, MaxBits: 64, Modulus: testkit.Fields()[8]},
				{Cases: 30, MaxBits: 256, Modulus: testkit.Fields()[1]},
				{Cases: 30, MaxBits: 512, Modulus: new(big.Int).Mul(testkit.Fields()[1], testkit.Fields()[1])},
			} {
				c.Op, c.Aliased = op, true
				counts, err := fuzz.Run(t.Context(), c, targets...)
				if err != nil {
					t.Fatal(err)
				}
				for i, n := range counts {
					totals[i] += n
				}
			}
			for i, n := range totals {
				if n == 0 {
					t.Errorf("%s took no case", targets[i].Name)
				}
			}
		})
	}
}
