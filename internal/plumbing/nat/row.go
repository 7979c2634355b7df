//go:build (amd64 || arm64) && !purego

package nat

import (
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// HasRows reports whether Product and DivRem run their rows in assembly. A row is one pass over
// the limbs of a number, such as adding a multiple of it by one limb.
func HasRows() bool { return features.Present()&(features.ADX|features.ARM64) != 0 }

// addMulRow adds x*y to z and returns the carry, as AddMul does, in assembly where that is
// faster.
func addMulRow(z, x []uint64, y uint64) (carry uint64) {
	if len(z) < tuning.RowLimbs || !HasRows() {
		return AddMul(z, x, y)
	}
	_ = x[len(z)-1]
	return addMulWords(&z[0], &x[0], len(z), y)
}

// AddRow sets z = x + y and returns the carry, in assembly where that is faster.
func AddRow(z, x, y []uint64) (carry uint64) {
	if len(z) < tuning.RowLimbs {
		return Add(z, x, y)
	}
	_, _ = x[len(z)-1], y[len(z)-1]
	return addWords(&z[0], &x[0], &y[0], len(z))
}

// SubRow sets z = x - y and returns the borrow, in assembly where that is faster.
func SubRow(z, x, y []uint64) (borrow uint64) {
	if len(z) < tuning.RowLimbs {
		return Sub(z, x, y)
	}
	_, _ = x[len(z)-1], y[len(z)-1]
	return subWords(&z[0], &x[0], &y[0], len(z))
}
