package contracts

// This file is the contracts of the routines that copy an entry out of a table.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// A table has entries that are stride words apart. The routine may read only the words that it is to copy.
type table struct {
	*machine.Region
	stride  int
	entries [][]term.Value
}

func (c *check) table(entries, stride int, entry func() []term.Value) table {
	t := table{stride: stride}
	words := slices.Repeat([]term.Value{machine.Forbidden}, entries*stride)
	for i := range entries {
		t.entries = append(t.entries, entry())
		copy(words[i*stride:], t.entries[i])
	}
	t.Region = c.reads("table", words...)
	return t
}

// A scan reads the table of a window, or a block of a comb. Either takes up to six bits of an exponent.
var entryCounts = []int{2, 4, 8, 16, 32, 64}

// wordTable has any words, and each of those counts of entries.
func (c *check) wordTable(stride, words int) table {
	return c.table(c.among("entries", entryCounts...), stride, func() []term.Value { return c.words(words, 64) })
}

// index returns any number of an entry.
func (c *check) index(entries int) term.Value {
	return c.Input(term.Int{}, term.Small(entries-1), term.Small(c.random.IntN(entries)))
}

// offsets returns an index for each lane, and the address of the offsets of those entries, in words.
func (c *check) offsets(entries, stride int) (indexes []term.Value, address term.Value) {
	var offsets []term.Value
	for lane := range lanes {
		indexes = append(indexes, c.index(entries))
		offsets = append(offsets, c.Scale(indexes[lane], term.Small(stride)))
	}
	return indexes, c.reads("offsets", offsets...).At(0)
}

// wordOf returns word i of the entry with that index, or otherwise if the table has none such.
func (c *check) wordOf(t table, index term.Value, i int, otherwise term.Value) term.Value {
	var candidates []term.Value
	for _, entry := range t.entries {
		candidates = append(candidates, entry[i])
	}
	return c.Pick(index, candidates, otherwise)
}

// copied proves that word i of z is from the entry with the index of its lane. There may be one index for all.
func (c *check) copied(z []term.Value, t table, indexes ...term.Value) {
	for i, v := range z {
		c.sameWord("the copy", v, c.wordOf(t, indexes[i%len(indexes)], i, term.Zero))
	}
}

// maxStride is for the family radix28, which borrows these scans. Its two halves of a square may each be rounded up.
const maxStride = maxShortDigits + 4

// scalarLookup: z is the first words of the entry index.
func scalarLookup(c *check, words int) {
	t, z := c.wordTable(c.each("stride", words, maxStride), words), c.writes("z", words)
	index := c.index(len(t.entries))
	c.call(z.At(0), t.At(0), t.At((len(t.entries)-1)*t.stride), c.Int(t.stride), index)
	c.copied(z.Words, t, index)
}

// ifmaLookup: z is size vectors of the entry index. An entry holds one number or two.
func ifmaLookup(c *check, _ int) {
	size := c.each("size", 1, maxVectors+2) // the halves of a square may each be rounded up
	t, z := c.wordTable(lanes*size*c.each("numbers", 1, 2), lanes*size), c.writes("z", lanes*size)
	index := c.index(len(t.entries))
	c.call(z.At(0), t.At(0), c.Int(size), c.Int(t.stride), c.Int(len(t.entries)), index)
	c.copied(z.Words, t, index)
}

// laneScan: each lane of z has that many digits of the entry at the lane's offset.
func laneScan(c *check, digits int) {
	n := c.among("n", append([]int{digits}, steps(16, maxDigits, 2)...)...)
	t, z := c.wordTable(lanes*n, lanes*digits), c.writes("z", lanes*digits)
	indexes, offsets := c.offsets(len(t.entries), t.stride)
	c.call(z.At(0), t.At(0), offsets, c.Int(t.stride), c.Int(len(t.entries)))
	c.copied(z.Words, t, indexes...)
}

// callScanning calls a reduction that also reads four of 64 entries, from the offset at. It proves that each
// lane of found gets its entry if that is among them, and otherwise stays.
func (c *check) callScanning(args []term.Value, n int) {
	first := 4 * (n / 2 % 16) // the offset is only added to an address, so one for each n is tried
	t := c.table(4, lanes*n, func() []term.Value { return c.words(lanes*n, 64) })
	before := c.words(lanes*n, 64)
	found := c.updates("found", before...)
	indexes, offsets := c.offsets(64, t.stride)
	c.call(append(args, found.At(0), t.At(-first*t.stride), offsets, c.Int(first*t.stride))...)
	for i, v := range found.Words {
		c.sameWord("the copy", v, c.wordOf(t, c.Sub(indexes[i%lanes], c.Int(first)), i, before[i]))
	}
}

// constantOffsets is offsets for the routines that turn them into addresses, so that they must be constants.
// The table has eight entries. The lanes get all the same one, or all different ones, which go round with n.
func (c *check) constantOffsets(n, stride int) (indexes []term.Value, address term.Value) {
	var offsets []term.Value
	for lane, step := 0, c.among("step", 0, 1, 3); lane < lanes; lane++ {
		index := (n + step*lane) % lanes
		indexes, offsets = append(indexes, c.Int(index)), append(offsets, c.Int(index*stride))
	}
	return indexes, c.reads("offsets", offsets...).At(0)
}

// laneGather is laneScan of all n digits, for offsets that are public. A residue modulo a square has two halves.
func laneGather(c *check, _ int) {
	n := c.each("n", 1, maxDigits+4)
	t, z := c.table(lanes, lanes*n, func() []term.Value { return c.words(lanes*n, 64) }), c.writes("z", lanes*n)
	indexes, offsets := c.constantOffsets(n, t.stride)
	c.call(z.At(0), t.At(0), offsets, c.Int(n))
	c.copied(z.Words, t, indexes...)
}

// A packing is the memory for the two digits that each word of a table holds. Those of high are apart words
// above those of low. Where the two overlap, the table has a digit twice.
type packing struct {
	table
	z     *machine.Region
	apart int
}

// packedTable has entries of n digits, of which the routine reads that many words.
func (c *check) packedTable(entries, n, words int) packing {
	apart := lanes * (n - max((n+1)/2, 3))
	t := c.table(entries, lanes*n, func() (packed []term.Value) {
		digits := c.words(apart+words, 32)
		for i := range words {
			packed = append(packed, c.Join(digits[i], digits[apart+i], 32))
		}
		return packed
	})
	z := slices.Repeat([]term.Value{machine.Forbidden}, apart+words)
	copy(z, c.Unknowns(words))
	copy(z[apart:], c.Unknowns(words))
	return packing{t, c.updates("z", z...), apart}
}

// unpacked is copied for such a table.
func (c *check) unpacked(p packing, indexes []term.Value) {
	for i := range p.entries[0] {
		above, below := c.Cut(c.wordOf(p.table, indexes[i%lanes], i, term.Zero), 32)
		c.sameWord("the low digit", p.z.Words[i], below)
		c.sameWord("the high digit", p.z.Words[p.apart+i], above)
	}
}

// narrowScan is laneScan for such a table.
func narrowScan(c *check, vectors int) {
	n := c.each("n", vectors, maxNarrowDigits)
	p := c.packedTable(c.among("entries", entryCounts...), n, lanes*vectors)
	indexes, offsets := c.offsets(len(p.entries), p.stride)
	c.call(p.z.At(0), p.z.At(p.apart), p.At(0), offsets, c.Int(p.stride), c.Int(len(p.entries)))
	c.unpacked(p, indexes)
}

// narrowGather is laneGather for such a table.
func narrowGather(c *check, _ int) {
	n := c.each("n", 3, maxNarrowDigits+7)
	vectors := max((n+1)/2, 3)
	p := c.packedTable(lanes, n, lanes*vectors)
	indexes, offsets := c.constantOffsets(n, p.stride)
	c.call(p.z.At(0), p.z.At(p.apart), p.At(0), offsets, c.Int(vectors))
	c.unpacked(p, indexes)
}
