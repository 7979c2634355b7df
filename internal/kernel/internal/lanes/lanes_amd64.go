//go:build !purego

package lanes

// Built reports whether this build has the assembly.
const Built = true

// chunkWidth returns how many of the digits left the next chunk takes. left is
// maxChunk, or an even number from minChunk+maxChunk up, and so is what remains. Of
// the widths that keep to this rule, it returns the greatest.
func chunkWidth(left int) int {
	spare := left - maxChunk // the digits ahead of the last chunk
	switch {
	case spare == 0:
		return maxChunk
	case spare <= maxChunk:
		return spare
	}
	return min(spare-minChunk, maxChunk)
}

// Gather sets each lane of z to that of the entry at the lane's offset in table.
func Gather(z, table []uint64, offsets *[Count]uint64) {
	gather(&z[0], &table[0], offsets, len(z)/Count)
}

func raise64(state *[8 * Count]uint64, bits int) { power64(state, bits) }

// NarrowGather is Gather for a table that Pack has packed.
func NarrowGather(z, table []uint64, offsets *[Count]uint64) {
	words, apart := packing(len(z))
	narrowGather(&z[0], &z[apart], &table[0], offsets, words/Count)
}

// NarrowScan is NarrowGather in constant time.
func NarrowScan(z, table []uint64, offsets *[Count]uint64, entries int) {
	const step = 3 * Count
	words, apart := packing(len(z))
	for i := 0; i < words; i += step {
		at := min(i, words-step) // the last digits may overlap those before
		narrowScan3(&z[at], &z[apart+at], &table[at], offsets, len(z), entries)
	}
}

func sums(sum, difference, x, y, m []uint64, digitBits int) {
	if digitBits == DigitBits {
		wideSums(&sum[0], &difference[0], &x[0], &y[0], &m[0], len(sum)/Count)
		return
	}
	sumAndDifference(&sum[0], &difference[0], &x[0], &y[0], &m[0], &radixes[digitBits], len(sum)/Count)
}

// A sideScan is a Scan that the chunks of some products do a few entries at a time.
type sideScan struct {
	found, table []uint64
	offsets      *[Count]uint64
	done         int // words of the table
}

// next returns the offset of the entries for the next chunk, if any are left. s may be nil.
func (s *sideScan) next() (at int, left bool) {
	if s == nil || s.done == len(s.table) {
		return 0, false
	}
	at, s.done = s.done, s.done+scannedEntries*len(s.found)
	return at, true
}

// SqrAndScan squares z width times, and meanwhile does Scan of a table of 2^width entries into
// found. HidesScan must hold.
func SqrAndScan(z, consts, work, found, table []uint64, offsets *[Count]uint64, width int) {
	s := sideScan{found: found[:len(z)], table: table[:len(z)<<width], offsets: offsets}
	for range width {
		mulChunks(z, z, z, consts, work, &s)
	}
}

// A radix is a digit's mask in four lanes, and then its width in four.
type radix = [8]uint64

var radixes = func() (table [30]radix) {
	for _, width := range []uint64{28, 29} {
		mask := uint64(1)<<width - 1
		table[width] = radix{mask, mask, mask, mask, width, width, width, width}
	}
	return table
}()

// MulSquared sets z = x*y/R modulo m², on residues of two halves, and squares if x and y are the
// same slice.
func MulSquared(z, x, y, consts, work []uint64) {
	half := len(z) / 2
	u, work := work[:2*half], work[2*half:]
	t, zeros, scratch := work[:2*half], work[2*half:3*half], work[3*half:]
	columns(u, x[:half], y[half:2*half], zeros, scratch, karatsubaLevels)
	other := u
	if &x[0] != &y[0] {
		other = t
		columns(t, x[half:2*half], y[:half], zeros, scratch, karatsubaLevels)
	}
	addColumns(&u[0], &other[0], len(u)/Count)
	mulChunks(z[:half], x, y, consts, work, nil) // leaves its quotient in t
	addColumns(&u[0], &t[0], half/Count)
	reduce(z[half:], u, consts, nil)
}
