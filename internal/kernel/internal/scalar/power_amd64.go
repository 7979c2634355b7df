//go:build !purego

package scalar

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/preempt"
)

// PowerLimbs is the length that Power serves.
const PowerLimbs = 2

// Power sets the residue z to x^e, given the residue of 1. It is not constant time.
//
// It is Yao's method on pairs of bits: bucket i is the product of the x^(4^j) whose pair j is i,
// and the result is that of each bucket to the power i.
func Power(z, x, one, e []uint64, c *Context) {
	unit, square := [PowerLimbs]uint64(one), [PowerLimbs]uint64(x)
	buckets := [4][PowerLimbs]uint64{unit, unit, unit, unit}
	for i, limb := range e {
		steps := 32
		if i == len(e)-1 {
			steps = (bits.Len64(limb|1) + 1) / 2
		}
		raise2(&buckets[0][0], &square[0], &c.Consts[0], limb, steps)
		preempt.Point()
	}
	Mul(buckets[1][:], buckets[1][:], buckets[3][:], c)
	Mul(z, buckets[2][:], buckets[3][:], c)
	SqrMul(z, buckets[1][:], c, 1)
}
