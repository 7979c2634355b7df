package kernel_test

import (
	"strconv"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
)

// checkLanes raises a random number of bases in one group. The bounds in lanes.go are
// tightest for a modulus of all ones and a base of R-1, so half of each are those.
func checkLanes(t *testing.T, f kernel.Family, g *fuzz.Generator, bits, expBits int, secret bool) {
	d := f.Describe()
	rBits, jobs := f.RBits(bits), make([]kernel.Job, 1+g.IntN(d.Lanes))
	for i := range jobs {
		m, x := allOnes(bits), allOnes(rBits)
		if g.IntN(2) == 0 {
			m = g.Number([]int{bits, g.Width(bits)}[g.IntN(2)])
			m.SetBit(m, 0, 1)
		}
		if g.IntN(2) == 0 {
			x.And(x, g.Operand(m))
		}
		jobs[i] = kernel.Job{Z: limbs(m), X: limbs(x), E: limbs(exponent(g, expBits)), M: limbs(m), Size: len(m.Bytes())}
	}
	if secret {
		kernel.ExpLanesConstTime(f, jobs, bits, expBits, dirtyArena(), nil)
	} else {
		kernel.ExpLanes(f, jobs, bits, dirtyArena(), nil)
	}
	for _, job := range jobs {
		x, e, m := testkit.FromLimbs(job.X), testkit.FromLimbs(job.E), testkit.FromLimbs(job.M)
		testkit.Expect(t, "secret="+strconv.FormatBool(secret), testkit.FromLimbs(job.Z), nil, testkit.Exp(x, e, m), x, e, m)
	}
}

func TestLanes(t *testing.T) {
	eachFamily(t, func(d *kernel.Descriptor) bool { return d.Lanes > 1 }, func(t *testing.T, f kernel.Family, g *fuzz.Generator) {
		d := f.Describe()
		check := func(bits, expBits int) {
			checkLanes(t, f, g, bits, expBits, false)
			if d.ConstTime && bits >= 8 { // a secret modulus is measured in whole bytes
				checkLanes(t, f, g, bits&^7, expBits, true)
			}
		}
		// The widest modulus for each number of digits leaves the least room below R.
		for bits := d.MinOddBits; bits < min(d.MaxOddBits, 600+testkit.Rounds(4000)); bits++ {
			if f.Digits(bits) != f.Digits(bits+1) {
				check(bits, 20)
				check(bits+1, 20)
			}
		}
		check(d.MaxOddBits, 4)
		for range testkit.Rounds(40) {
			check(d.MinOddBits+g.IntN(400), 500)
		}
	})
}
