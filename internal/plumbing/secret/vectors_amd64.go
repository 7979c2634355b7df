//go:build !purego

package secret

import "github.com/modarith/modarith/internal/plumbing/features"

// clearVectors zeroes the vector registers that any kernel on this CPU uses.
func clearVectors() {
	if features.Present().Has(features.IFMA) {
		clearAVX512()
	} else {
		clearSSE()
	}
}
