package gcd

import (
	"testing"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Random inputs finish in about three quarters of the bound, so right results do
// not show that all the steps ran. For x = 0, delta starts at 1 and counts them.
func TestAllDivstepsRun(t *testing.T) {
	for bits := 2; bits <= 4096; bits += 1 + bits/32 {
		x, m := make([]uint64, nat.Limbs(bits)), make([]uint64, nat.Limbs(bits))
		m[0] = 3
		_, ofGCD := gcdByDivsteps(m, x, bits, new(arena.Arena))
		_, ofInverse := inverseByDivsteps(x, x, m, bits, new(arena.Arena))
		// The theorem's bound is written out, so that a change to Divsteps shows too.
		if want := int64(49*bits+80) / 17; min(ofGCD, ofInverse)-1 < want {
			t.Errorf("%d bits get %d steps in the GCD and %d in the inverse, want at least %d", bits, ofGCD-1, ofInverse-1, want)
		}
	}
}

// The bound is a theorem; this checks that it is written down rightly.
func TestDivstepsBound(t *testing.T) {
	for width := 1; width <= 11; width++ {
		most := 0
		for m := 1; m < 1<<width; m += 2 {
			for x := range 1 << width {
				steps := 0
				for delta, f, g := 1, m, x; g != 0; steps++ {
					if delta > 0 && g&1 == 1 {
						delta, f, g = -delta, g, -f
					}
					delta, g = delta+1, (g+g&1*f)/2
				}
				most = max(most, steps)
			}
		}
		if most > Divsteps(width) {
			t.Errorf("%d bits take %d steps, over the bound %d", width, most, Divsteps(width))
		}
	}
	if got := Divsteps(256); got < 741 { // the paper's figure
		t.Errorf("256 bits get %d steps", got)
	}
}
