//go:build !amd64 || purego

package lanes

// Built reports whether this build has the assembly.
const Built = false

// Mul sets z = x*y/R.
func Mul(z, x, y, consts, _ []uint64) { mulPortable(z, x, y, consts, DigitBits) }

// MulTwo leaves the two products to Mul.
func MulTwo(_, _, _, _, _, _, _ []uint64) bool { return false }

// Sqr sets z to x, squared count >= 1 times, and then multiplies it by y unless that is nil.
func Sqr(z, x, y, consts, _ []uint64, count int) {
	for ; count > 0; count, x = count-1, z {
		mulPortable(z, x, x, consts, DigitBits)
	}
	if y != nil {
		mulPortable(z, z, y, consts, DigitBits)
	}
}

// Gather sets each lane of z to that of the entry at the lane's offset in table.
func Gather(z, table []uint64, offsets *[Count]uint64) { scanPortable(z, table, offsets) }

// Scan is Gather in constant time.
func Scan(z, table []uint64, offsets *[Count]uint64, _ int) { scanPortable(z, table, offsets) }

func raise64(state *[8 * Count]uint64, bits int) { raise64Portable(state, bits) }

// MulSquared sets z = x*y/R modulo m², on residues of two halves.
func MulSquared(z, x, y, consts, _ []uint64) { mulSquaredPortable(z, x, y, consts, DigitBits) }

func narrowProduct(z, x, y, addend, consts, t []uint64) {
	sumOfProductsPortable(z, t, addend, consts, NarrowDigitBits(len(z)/Count), x, y)
}

// NarrowGather is Gather for a table that Pack has packed.
func NarrowGather(z, table []uint64, offsets *[Count]uint64) { narrowScanPortable(z, table, offsets) }

// NarrowScan is NarrowGather in constant time.
func NarrowScan(z, table []uint64, offsets *[Count]uint64, _ int) {
	narrowScanPortable(z, table, offsets)
}

func sums(sum, difference, x, y, m []uint64, digitBits int) {
	sumsPortable(sum, difference, x, y, m, digitBits)
}

// SqrAndScan squares z width times, and does Scan of a table of 2^width entries into found.
func SqrAndScan(z, consts, work, found, table []uint64, offsets *[Count]uint64, width int) {
	Sqr(z, z, nil, consts, work, width)
	Scan(found, table, offsets, 1<<width)
}
