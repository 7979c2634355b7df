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

// A block is 16 limbs, for which there are kernels with no loops. Two blocks are multiplied by one
// level of Karatsuba's method, which keeps p1 and the two differences in blockScratch words.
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

// reduceBlocks is reduceSchoolbook for one block or two. For any other length it reports false.
func reduceBlocks(z, t, consts []uint64) bool {
	switch len(z) {
	case block:
		_, _ = t[2*block-1], consts[block+1]
		reduce16(&z[0], &t[0], &consts[0], 1)
	case 2 * block:
		_, _ = t[4*block-1], consts[2*block+1]
		reduce32(&z[0], &t[0], &consts[0], 1)
	default:
		return false
	}
	return true
}

// sqrMulBlocks is SqrMul for one block or two. For any other length it reports false.
//
// Its squares are only kept below R, which spares each the wait for a comparison with m. As y
// is below m, the last product is below m*R all the same, and its reduction is exact.
func sqrMulBlocks(z, y []uint64, count int, c *Context) bool {
	switch len(z) {
	case block:
		for t := c.Work[:2*block]; count > 0; count-- {
			sqrBlock(&t[0], &z[0])
			reduce16(&z[0], &t[0], &c.Consts[0], 0)
		}
	case 2 * block:
		for t := c.Work[:4*block]; count > 0; count-- {
			sqrBlocks(t, z, c.Work[4*block:])
			reduce32(&z[0], &t[0], &c.Consts[0], 0)
		}
	default:
		return false
	}
	mulWide(z, z, y, c)
	return true
}
