//go:build !purego

package radix28

// This file calls the rows in NEON, unless GODEBUG has turned that off. packed has room for x with two digits to a word.

import "github.com/modarith/modarith/internal/plumbing/features"

func hasNEON() bool { return features.Present().Has(features.ARM64) }

func productRows(t, x, y, packed []uint64) {
	if !hasNEON() {
		productRowsPortable(t, x, y)
		return
	}
	_, _ = t[len(x)+len(y)-1], packed[len(x)/2-1]
	addProductRows(&t[0], &x[0], &y[0], &packed[0], len(x), len(y))
}

func squareRows(t, x, packed []uint64, rows int) {
	if !hasNEON() {
		squareRowsPortable(t, x, rows)
		return
	}
	_, _ = t[len(x)+rows-1], packed[len(x)/2-1]
	addSquareRows(&t[0], &x[0], &packed[0], len(x), rows)
}

func reduceRows(t, consts []uint64, n, rows int) {
	if !hasNEON() {
		reduceRowsPortable(t, consts, n, rows)
		return
	}
	_, _ = t[n+rows-1], consts[ConstsSize(n)-1]
	addQuotientRows(&t[0], &consts[0], n, rows)
}

func carryInto(z, t []uint64) {
	if !hasNEON() {
		carryIntoPortable(z, t)
		return
	}
	_ = t[len(z)-1]
	passCarries(&z[0], &t[0], len(z))
}
