package nat

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
)

// SecretPowerOfTwo returns 2^k mod m in constant time. The length of m in bytes, without leading
// zeros, is known only to be from least to most. k is at least 8*least.
func SecretPowerOfTwo(k int, m []uint64, least, most int, a *arena.Arena, stop cancel.Signal) []uint64 {
	z := a.Take(len(m))
	start := 8 * (least - 1) // 2^start is at most m
	z[start/64] = 1 << (start % 64)
	ReduceOnce(z, z, 0, m)
	if least < most || most < 8 { // the top bits of m are not in a known place
		for i := 0; i < k-start && !stop.StoppedAt(i); i++ {
			AddModRow(z, z, z, m)
		}
		return z
	}
	mark := a.Mark()
	shifted, multiple := a.TakeDirty(len(m)), a.TakeDirty(len(m))
	for left := k - start; left > 0 && !stop.Stopped(); left -= maxDoublings {
		count := min(left, maxDoublings)
		q := estimateQuotient(Window(z, 8*most-63), Window(m, 8*most-63), count)
		clear(shifted)
		clear(multiple)
		top := AddMul(shifted, z, 1<<count) - AddMul(multiple, m, q)
		top -= Sub(z, shifted, multiple)
		ReduceOnce(z, z, top, m)
	}
	a.Release(mark)
	return z
}

// maxDoublings is the most bits that SecretPowerOfTwo shifts in at one step. It keeps
// estimateQuotient within 1 of the true quotient, as is derived there.
const maxDoublings = 52

// estimateQuotient returns floor(z * 2^count / m) or one less, for z < m. zTop and mTop are 63
// bits of z and of m, from the same place, which ends with the top byte of m. That byte is not
// 0, so mTop is at least 2^55.
//
// It divides by mTop+1, so it is never too large. Dropping the low bits of z and of m each takes
// under 2^count/2^55 <= 1/8 from the quotient, and rounding down under 1. It goes bit by bit, as
// the CPU's division is not constant time.
func estimateQuotient(zTop, mTop uint64, count int) (q uint64) {
	for range count {
		less, borrow := bits.Sub64(2*zTop, mTop+1, 0)
		zTop, q = less+(mTop+1)&-borrow, 2*q+1-borrow
	}
	return q
}
