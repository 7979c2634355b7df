//go:build !purego

package scalar

import "github.com/modarith/modarith/internal/plumbing/tuning"

// lookupLong is the part of Lookup that a longer kernel serves: none.
func lookupLong(_, _ []uint64, _ uint64) (done int) { return 0 }

const mulKaratsubaLimbs, sqrKaratsubaLimbs = tuning.MulKaratsubaLimbs, tuning.SqrKaratsubaLimbs

// No width has kernels of its own here; cpu_arm64.go describes these.

const blockScratch = 0

func mulBlocks(_, _, _, _ []uint64) bool { return false }
func sqrBlocks(_, _, _ []uint64) bool    { return false }
func reduceBlocks(_, _, _ []uint64) bool { return false }

func sqrMulBlocks(_, _ []uint64, _ int, _ *Context) bool { return false }
