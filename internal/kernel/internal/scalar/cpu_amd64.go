//go:build !purego

package scalar

import "github.com/modarith/modarith/internal/plumbing/tuning"

// lookupLong returns how many words of a Lookup it has done with a longer kernel. amd64 has none.
func lookupLong(_, _ []uint64, _ uint64) (done int) { return 0 }

const mulKaratsubaLimbs, sqrKaratsubaLimbs = tuning.MulKaratsubaLimbs, tuning.SqrKaratsubaLimbs

// On arm64, numbers of 16 and 32 limbs have kernels of their own, which cpu_arm64.go describes.
// amd64 has none, so these functions always decline.

const blockScratch = 0

func mulBlocks(_, _, _, _ []uint64) bool { return false }
func sqrBlocks(_, _, _ []uint64) bool    { return false }
func reduceBlocks(_, _, _ []uint64) bool { return false }

func sqrMulBlocks(_, _ []uint64, _ int, _ *Context) bool { return false }
