//go:build !purego

package nat

import (
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// HasRows reports whether Product and DivRem run on assembly.
func HasRows() bool { return features.Present().Has(features.ADX) }

// addMulRow is AddMul, in assembly where that is faster.
func addMulRow(z, x []uint64, y uint64) (carry uint64) {
	if len(z) < tuning.RowLimbs || !HasRows() {
		return AddMul(z, x, y)
	}
	_ = x[len(z)-1]
	return addMulADX(&z[0], &x[0], len(z), y)
}
