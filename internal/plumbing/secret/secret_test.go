package secret_test

import (
	"math"
	"slices"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// The first run outgrows the arena, and the second finds it enlarged.
func TestRunWipesItsScratch(t *testing.T) {
	for run := range 2 {
		var scratch []uint64
		secret.Run(func(a *arena.Arena) {
			scratch = a.Take(1000)
			for i := range scratch {
				scratch[i] = math.MaxUint64
			}
		})
		if !slices.Equal(scratch, make([]uint64, 1000)) {
			t.Errorf("run %d leaves its scratch behind", run)
		}
	}
}

func TestRunWordAndReveal(t *testing.T) {
	var got []bool
	secret.RunWord(func() { got = append(got, secret.Reveal(0), secret.Reveal(1)) })
	if !slices.Equal(got, []bool{false, true}) {
		t.Errorf("0 and 1 are revealed as %v", got)
	}
}
