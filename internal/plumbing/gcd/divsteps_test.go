package gcd

import "testing"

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
