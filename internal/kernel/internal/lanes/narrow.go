package lanes

// This file is the member of the family for AVX2, whose multiplier takes 32 bits. Its digits are
// narrow, so that a column can sum many whole products. Unlike IFMA's, their words hold nothing
// above the digit. The layout, the constants and the bounds on values are the same.

// A product of two digits of r bits is below 2^(2r), so a column can sum 2^(64-2r) - 1 of them,
// or terms, and still has room for a carry, which is below 2^(64-r). That is 63 terms for 29
// bits, and 255 for 28. Column c of x*y has min(c+1, 2n-1-c) terms, at most n, and q*m adds as
// many. So n may be the full count, if the columns that are over half full after x*y are
// turned into digits before q*m is added.
const (
	terms29 = 1<<(64-2*29) - 1
	terms28 = 1<<(64-2*28) - 1

	// NarrowMaxBits is the widest modulus.
	NarrowMaxBits = 28*terms28 - narrowSpareBits

	// These make R at least 16m, which constant-time work and SumAndDifference need.
	narrowSpareBits = 4
)

// narrowChunks has, for each n that has a kernel, the width of its chunks and their count.
// Short chunks spend much of their time on loads and stores, so they serve only short numbers.
var narrowChunks = func() (table [terms28 + 1]struct{ width, count uint8 }) {
	for _, width := range narrowChunkWidths {
		for count := 1; count*width < len(table) && (width > 4 || count <= width); count++ {
			table[count*width].width, table[count*width].count = uint8(width), uint8(count)
		}
	}
	return table
}()

// NarrowDigits returns n for a modulus of that many bits.
func NarrowDigits(bits int) int {
	n := (bits + narrowSpareBits + 28) / 29
	if n > terms29 {
		n = (bits + narrowSpareBits + 27) / 28
	}
	for n < terms28 && narrowChunks[n].width == 0 {
		n++
	}
	return n
}

// NarrowWorkSize returns the words in the work area for numbers of n digits.
func NarrowWorkSize(n int) int { return 3 * Count * n }

// NarrowMul sets z = x*y/R with AVX2, and squares if x and y are the same slice.
func NarrowMul(z, x, y, consts, work []uint64) {
	narrowProduct(z, x, y, work[2*len(z):], consts, work) // the addend is the work area's zeros
}

// NarrowDigitBits returns the width of a digit in numbers of n digits.
func NarrowDigitBits(n int) int {
	if n <= terms29 {
		return 29
	}
	return 28
}

// A table for NarrowGather and NarrowScan is packed: each of the first words of an entry holds
// two digits, so that a scan has half as much to read.

// packing returns how many words of an entry of that size are packed, and how far above its
// low digit each has its high one. The two ranges overlap if the digits are few or odd in number.
func packing(size int) (words, apart int) {
	words = Count * max((size/Count+1)/2, 3)
	return words, size - words
}

// Pack packs each entry of that size in the table.
func Pack(table []uint64, size int) {
	words, apart := packing(size)
	for ; len(table) > 0; table = table[size:] {
		low, high := table[:words], table[apart:][:words]
		for i := range low {
			low[i] |= high[i] << 32
		}
	}
}
