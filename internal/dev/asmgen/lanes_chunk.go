package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanesChunks emits the pieces of a product of eight lanes of any width. As in
// adxChunks, a chunk of one operand stays in registers with a window of columns,
// and the other operand streams past. In a step, each column takes two terms, one
// after the other, which lasts eight cycles. The CPU could start 16 terms in that
// time, so a chunk of under eight digits leaves the multiplier waiting.
func lanesChunks(g *gen) {
	for _, width := range lanesChunkWidths {
		g.lanesMulChunk(width)
		g.lanesSquareChunk(width, false)
		g.lanesReduceChunk(width, false, false)
		g.lanesReduceChunk(width, false, true)
	}
	g.lanesSquareChunk(slices.Max(lanesChunkWidths), true)
	g.lanesReduceChunk(slices.Max(lanesChunkWidths), true, false)
	g.lanesReduceChunk(slices.Max(lanesChunkWidths), true, true)
	g.addColumns()
}

// A laneStream moves columns from in to out, through a window.
type laneStream struct {
	g       *gen
	in, out operand.Mem
	carry   reg.VecVirtual // if set, the columns come out settled
	scan    *sideScan      // if set, it takes a digit in each step
}

// emit writes column i, of which the window's share is v.
func (s laneStream) emit(v reg.VecVirtual, i int) {
	s.g.VPADDQ(vector(s.in, i), v, v)
	if s.carry != nil {
		s.g.VPADDQ(s.carry, v, v)
		s.g.VPSRAQ(operand.U8(digitBits), v, s.carry)
	}
	s.g.VMOVDQU64(v, vector(s.out, i))
}

// run adds x[from:n]*chunk to the window, which stands at column from. It leaves
// the pointers n-from columns on. n is the argument of that name.
func (s laneStream) run(window, chunk sliced, x operand.Mem, from int) {
	g, left := s.g, s.g.arg("n")
	g.SUBQ(operand.U8(from), left)
	g.skipIf(g.JZ, func() {
		g.repeat(left, func() {
			t := slices.Concat(window, g.zeroSliced(1))
			g.addRow(t, chunk.ops(), g.loadVector(vector(x, from)))
			s.emit(t[0], from)
			for i := range window {
				g.VMOVDQA64(t[i+1], t[i])
			}
			for _, p := range []operand.Mem{x, s.in, s.out} {
				g.advance(p, lanes)
			}
			if s.scan != nil {
				s.scan.digit(from)
				s.scan.advance()
			}
		})
	})
}

func (g *gen) lanesMulChunk(width int) {
	g.function(fmt.Sprint("mulChunk", width), "func(out, in, x, y *uint64, n int)",
		fmt.Sprintf("sets the columns out[:n+%d] to in[:n] + x[:n]*y[:%[1]d].", width))
	s, window := laneStream{g: g, in: g.pointer("in"), out: g.pointer("out")}, g.zeroSliced(width)
	s.run(window, g.loadSliced(vectors(g.pointer("y"), width)), g.pointer("x"), 0)
	g.storeSliced(window, s.out)
	g.retVector()
}

// lanesSquareChunk emits the cross products of one chunk of a square. Later chunks
// do not reach its first 2*width columns, so it also doubles those and adds the
// squares of its digits. A separate pass for that would leave the multiplier idle.
func (g *gen) lanesSquareChunk(width int, last bool) {
	name, count := fmt.Sprint("squareChunk", width), fmt.Sprint("n >= ", 2*width)
	if last {
		name, count = fmt.Sprint("squareLast", width), fmt.Sprint("n = ", width)
	}
	g.function(name, "func(out, in, x *uint64, n int)",
		fmt.Sprintf("sets the columns out[:n+%d] to in[:n] plus every x[i]*x[j] with i < %[1]d and i < j < n,", width),
		fmt.Sprintf("for %s. It doubles the first %d, and adds x[i]*x[i] at column 2i.", count, 2*width))
	s, x := laneStream{g: g, in: g.pointer("in"), out: g.pointer("out")}, g.pointer("x")
	chunk := g.loadSliced(vectors(x, width))
	var t sliced
	for j := range 2 * width {
		if j < width {
			t = append(t, g.zeroSliced(2)...)
			g.addRow(t[j:], chunk[:j].ops(), chunk[j])
		} else if !last {
			t = append(t, g.zeroVector())
			g.addRow(t[j:], chunk.ops(), g.loadVector(vector(x, j)))
		}
		if j < width || !last {
			g.VPADDQ(vector(s.in, j), t[j], t[j])
		}
		g.VPADDQ(t[j], t[j], t[j])
		g.multiplyAdd(j%2, chunk[j/2], chunk[j/2], t[j], nil)
		g.VMOVDQU64(t[j], vector(s.out, j))
	}
	if !last {
		s.run(t[2*width:], chunk, x, 2*width)
		g.storeSliced(t[2*width:], vector(s.out, 2*width))
	}
	g.retVector()
}

// scannedEntries is how many entries of a table a sideScan reads. Package lanes has the same.
const scannedEntries = 4

// A sideScan is a part of a constant-time table scan, which goes on beside a stream. The stream
// keeps only the multiplier busy, so the scan's loads and blends take next to no time.
type sideScan struct {
	g       *gen
	found   operand.Mem
	entries [scannedEntries]operand.Mem
	wanted  [scannedEntries]reg.Register
}

func (g *gen) newSideScan() *sideScan {
	s, stride := &sideScan{g: g, found: g.pointer("found")}, g.arg("n")
	g.SHLQ(operand.U8(3), stride)
	offsets, at, step := g.loadVector(g.pointer("offsets")), g.broadcast(g.arg("at")), g.broadcast(stride)
	for i := range s.entries {
		s.entries[i], s.wanted[i] = (operand.Mem{Base: g.GP64()}), g.K()
		if i == 0 {
			g.LEAQ(g.pointer("table").Idx(g.arg("at"), 8), s.entries[i].Base)
		} else {
			g.LEAQ(s.entries[i-1].Idx(stride, 8), s.entries[i].Base)
			g.VPADDQ(step, at, at)
		}
		g.VPCMPEQQ(offsets, at, s.wanted[i])
	}
	return s
}

func (s *sideScan) digit(i int) {
	v := s.g.loadVector(vector(s.found, i))
	for j, entry := range s.entries {
		s.g.VMOVDQA64(s.g.loadVector(vector(entry, i)), s.wanted[j], v) // a masked load may skip the memory access
	}
	s.g.VMOVDQU64(v, vector(s.found, i))
}

func (s *sideScan) advance() {
	for _, p := range append(s.entries[:], s.found) {
		s.g.advance(p, lanes)
	}
}

func (g *gen) lanesReduceChunk(width int, last, scans bool) {
	name, result := fmt.Sprint("reduceChunk", width), "columns"
	if last {
		name, result = fmt.Sprint("reduceLast", width), "settled digits"
	}
	if scans {
		g.function(name+"Scanning", "func(out, t, consts *uint64, n int, found, table *uint64, offsets *[8]uint64, at int)",
			fmt.Sprintf("is %s, but keeps no multiplier. It also reads %d entries from the", name, scannedEntries),
			"offset at in table, and copies to found the lanes of each that have its offset in offsets.")
	} else {
		g.function(name, "func(out, t, consts *uint64, n int)",
			fmt.Sprintf("adds to t[:n+%d] the multiple of m that clears t[:%[1]d], and writes the", width),
			fmt.Sprintf("other n to out, as %s. It leaves the multiplier in t[:%d].", result, width))
	}
	consts, mask := g.pointer("consts"), g.digitMasks()
	s := laneStream{g: g, in: g.pointer("t"), out: vector(g.pointer("out"), -width)}
	k, m := laneConsts(consts, width)
	t := g.loadSliced(vectors(s.in, width))
	var afterRow func(int)
	if scans {
		s.scan = g.newSideScan()
		afterRow = s.scan.digit
	}
	q := g.montgomeryRows(&t, m, k, mask, afterRow)
	if !scans {
		g.storeSliced(q, s.in)
	}
	if last {
		s.carry = g.zeroVector()
	}
	s.run(t[width:], q, vector(consts, 1), width)
	for i, v := range t[width:] {
		s.emit(v, width+i)
	}
	g.retVector()
}
