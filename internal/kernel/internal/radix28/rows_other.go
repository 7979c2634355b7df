//go:build !arm64 || purego

package radix28

func productRows(t, x, y, _ []uint64)            { productRowsPortable(t, x, y) }
func squareRows(t, x, _ []uint64, rows int)      { squareRowsPortable(t, x, rows) }
func reduceRows(t, consts []uint64, n, rows int) { reduceRowsPortable(t, consts, n, rows) }
func carryInto(z, t []uint64)                    { carryIntoPortable(z, t) }
