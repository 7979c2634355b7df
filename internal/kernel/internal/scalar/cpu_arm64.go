//go:build !purego

package scalar

import (
	"github.com/modarith/modarith/internal/plumbing/preempt"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// lookupLong is Lookup for as many of the first words as a longer kernel serves.
func lookupLong(z, table []uint64, index uint64) (done int) {
	for n := len(z); done+16 <= n; done += 16 {
		lookup16(&z[done], &table[done], &table[len(table)-n+done], n, index)
		preempt.Point()
	}
	return done
}

const mulKaratsubaLimbs, sqrKaratsubaLimbs = tuning.ARM64MulKaratsubaLimbs, tuning.ARM64SqrKaratsubaLimbs

// A block of limbs has kernels of its own, and so have the sums of Karatsuba's method on two.
// That keeps p1 and two differences in its scratch.
const block, blockScratch = 16, 4 * 16

// mulBlocks is mulKaratsuba for one block or two. For any other length it reports false.
func mulBlocks(t, x, y, scratch []uint64) bool {
	switch len(x) {
	case block:
		_, _ = t[2*block-1], y[block-1]
		mulBlock(&t[0], &x[0], &y[0])
	case 2 * block:
		_, _, _ = t[4*block-1], y[2*block-1], scratch[blockScratch-1]
		p1, dx, dy := &scratch[0], &scratch[2*block], &scratch[3*block]
		negative := blockDifference(dx, &x[0]) ^ blockDifference(dy, &y[0])
		mulBlock(&t[0], &x[0], &y[0])
		mulBlock(&t[2*block], &x[block], &y[block])
		mulBlock(p1, dx, dy)
		addBlockMiddle(&t[0], p1, negative)
	default:
		return false
	}
	return true
}

// sqrBlocks is mulBlocks for a square.
func sqrBlocks(t, x, scratch []uint64) bool {
	switch len(x) {
	case block:
		_ = t[2*block-1]
		sqrBlock(&t[0], &x[0])
	case 2 * block:
		_, _ = t[4*block-1], scratch[blockScratch-1]
		p1, d := &scratch[0], &scratch[2*block]
		blockDifference(d, &x[0])
		sqrBlock(&t[0], &x[0])
		sqrBlock(&t[2*block], &x[block])
		sqrBlock(p1, d)
		addSquareMiddle(&t[0], p1)
	default:
		return false
	}
	return true
}

// reduceBlocks is reduceSchoolbook for one block. For any other length it reports false.
func reduceBlocks(z, t, consts []uint64) bool {
	if len(z) != block {
		return false
	}
	_, _ = t[2*block-1], consts[block+1]
	reduceBlock(&z[0], &t[0], &consts[0])
	return true
}
