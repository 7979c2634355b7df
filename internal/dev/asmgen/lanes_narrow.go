package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// narrow emits the lanes for AVX2. They have the layout of those for IFMA, so a vector of eight
// digits is two registers, or halves. VPMULUDQ multiplies the low 32 bits of each lane.
//
// It assigns the vector registers itself, as avo would also use the sixteen that AVX2 lacks.
type narrow struct {
	*gen
	free        []reg.VecPhysical
	mask, shift operand.Mem // the digit's, in every lane
}

// halves are the offsets of a vector's two registers, in bytes.
var halves = [2]int{0, 32}

func (g *gen) narrowFunction(name, signature string, doc ...string) *narrow {
	g.function(name, signature, doc...)
	e := &narrow{gen: g}
	for i := range reg.Index(16) {
		e.free = append(e.free, reg.Vector.Lookup(i, reg.S256).(reg.VecPhysical))
	}
	return e
}

func (e *narrow) useRadix() {
	e.mask = e.pointer("radix")
	e.shift = word(e.mask, 4)
}

func (e *narrow) take() reg.VecPhysical {
	v := e.free[0]
	e.free = e.free[1:]
	return v
}

func (e *narrow) release(vs ...reg.VecPhysical) { e.free = append(e.free, vs...) }

func (e *narrow) fetch(src operand.Mem) reg.VecPhysical {
	v := e.take()
	e.VMOVDQU(src, v)
	return v
}

func (e *narrow) fetchMany(p operand.Mem, n int) (vs []reg.VecPhysical) {
	for i := range n {
		vs = append(vs, e.fetch(vector(p, i)))
	}
	return vs
}

func (e *narrow) zeros(n int) (vs []reg.VecPhysical) {
	for range n {
		v := e.take()
		e.VPXOR(v, v, v)
		vs = append(vs, v)
	}
	return vs
}

// addTerm adds x*y to a column, which is nil while it is 0.
func (e *narrow) addTerm(column *reg.VecPhysical, x operand.Op, y reg.VecPhysical) {
	term := e.take()
	e.VPMULUDQ(x, y, term)
	if *column == nil {
		*column = term
		return
	}
	e.VPADDQ(term, *column, *column)
	e.release(term)
}

// passOn stores the column, with what is at in added to it, and frees it.
func (e *narrow) passOn(column reg.VecPhysical, in, out operand.Mem) {
	e.VPADDQ(in, column, column)
	e.VMOVDQU(column, out)
	e.release(column)
}

// cursor returns a copy of the pointer p, to be moved.
func (e *narrow) cursor(p operand.Mem) operand.Mem {
	return operand.Mem{Base: e.load(p.Base), Disp: p.Disp}
}

// stream adds x*chunk to the window, for count times len(chunk) digits of x, where count may
// be 0. The columns at in pass through the window to out. It frees the chunk, and returns
// where in out the window then stands.
//
// The window has one register fewer than the chunk, as its top column is always a fresh
// product. So a chunk of seven, with the digit of x and one product, takes 15 registers.
func (e *narrow) stream(window, chunk []reg.VecPhysical, x, in, out operand.Mem, count reg.Register) operand.Mem {
	inPlace, left := in.Base == out.Base, e.load(count)
	x, out = e.cursor(x), e.cursor(out)
	moving := []operand.Mem{x, out}
	if inPlace {
		in = out
	} else {
		in = e.cursor(in)
		moving = append(moving, in)
	}
	e.TESTQ(left, left)
	e.skipIf(e.JZ, func() {
		e.repeat(left, func() {
			for i := range chunk {
				digit, lowest := e.fetch(vector(x, i)), e.take()
				for j, to := range append([]reg.VecPhysical{lowest}, window...) {
					e.VPMULUDQ(chunk[j], digit, to)
					if j < len(window) {
						e.VPADDQ(window[j], to, to)
					}
				}
				e.passOn(lowest, vector(in, i), vector(out, i))
				e.release(digit)
			}
			for _, p := range moving {
				e.advance(p, lanes*len(chunk))
			}
		})
	})
	e.release(chunk...)
	return out
}

// storeTop writes the window, and a column of zeros, above the columns that were there.
func (e *narrow) storeTop(window []reg.VecPhysical, top operand.Mem) {
	for i, v := range slices.Concat(window, e.zeros(1)) {
		e.VMOVDQU(v, vector(top, i))
		e.release(v)
	}
}

// eachChunk emits a loop over the chunks that moves out on by step vectors. Its body gets the
// count of chunks after this one, and the columns to add to: the addend, and after that, out.
func (e *narrow) eachChunk(step int, body func(in, out operand.Mem, after reg.Register)) {
	in, out, after, top := e.pointer("addend"), e.pointer("t"), e.arg("chunks"), e.newLabel("chunk")
	e.Label(top)
	e.DECQ(after)
	body(in, out, after)
	e.advance(out, lanes*step)
	e.MOVQ(out.Base, in.Base)
	e.TESTQ(after, after)
	e.JNZ(operand.LabelRef(top))
}

// multiply sets the columns t to x*y.
func (e *narrow) multiply(width int) {
	x, y, chunks := e.pointer("x"), e.pointer("y"), e.arg("chunks")
	e.eachChunk(width, func(in, out operand.Mem, _ reg.Register) {
		for _, h := range halves {
			window := e.zeros(width - 1)
			e.storeTop(window, e.stream(window, e.fetchMany(y.Offset(h), width), x.Offset(h), in.Offset(h), out.Offset(h), chunks))
		}
		e.advance(y, lanes*width)
	})
}

// square sets the columns t to x*x. Each chunk is doubled, and multiplies the digits above it.
func (e *narrow) square(width int) {
	x := e.pointer("x")
	e.eachChunk(2*width, func(in, out operand.Mem, after reg.Register) {
		for _, h := range halves {
			x, in, out := x.Offset(h), in.Offset(h), out.Offset(h)
			var doubled []reg.VecPhysical
			columns := make([]reg.VecPhysical, 2*width-1)
			for j := range width {
				digit := e.fetch(vector(x, j))
				for i, lower := range append(slices.Clone(doubled), digit) {
					e.addTerm(&columns[i+j], lower, digit)
				}
				e.VPADDQ(digit, digit, digit)
				doubled = append(doubled, digit)
				e.passOn(columns[j], vector(in, j), vector(out, j))
			}
			e.storeTop(columns[width:], e.stream(columns[width:], doubled, vector(x, width), vector(in, width), vector(out, width), after))
		}
		e.advance(x, lanes*width)
	})
}

// settle sets count >= 1 digits at out to the columns at in, which it moves past them. It
// returns the carry out of each half.
func (e *narrow) settle(in, out operand.Mem, count reg.Register) []reg.VecPhysical {
	carries := e.zeros(2)
	e.repeat(count, func() {
		for i, h := range halves {
			digit := e.take()
			e.VPADDQ(in.Offset(h), carries[i], carries[i])
			e.VPAND(e.mask, carries[i], digit)
			e.VPSRLVQ(e.shift, carries[i], carries[i])
			e.VMOVDQU(digit, out.Offset(h))
			e.release(digit)
		}
		e.advance(in, lanes)
		e.advance(out, lanes)
	})
	return carries
}

// settleTallest turns the middle columns into digits, as they have no room for the terms of q*m.
func (e *narrow) settleTallest() {
	count := e.arg("tall")
	e.TESTQ(count, count)
	e.skipIf(e.JZ, func() {
		in := e.pointer("tallest")
		for i, carry := range e.settle(in, e.cursor(in), count) {
			e.passOn(carry, in.Offset(halves[i]), in.Offset(halves[i]))
		}
	})
}

// quotientDigits finds the chunk of q that clears the columns at t, and leaves it in their
// place. Each digit waits ten cycles for the one before, so the two halves take turns, and all
// terms that no digit waits for are left to the caller.
func (e *narrow) quotientDigits(t, inverse, m operand.Mem, width int) {
	columns := [2][]reg.VecPhysical{e.fetchMany(t, width), e.fetchMany(t.Offset(halves[1]), width)}
	for i := range width {
		for half, h := range halves {
			row, q := columns[half][i:], e.take()
			e.VPMULUDQ(inverse.Offset(h), row[0], q)
			e.VPAND(e.mask, q, q)
			for j := range row {
				e.addTerm(&row[j], vector(m, j).Offset(h), q)
			}
			e.VMOVDQU(q, vector(t, i).Offset(h))
			e.release(q)
			e.VPSRLVQ(e.shift, row[0], row[0])
			if len(row) > 1 {
				e.VPADDQ(row[0], row[1], row[1])
				e.release(row[0])
			} else {
				e.passOn(row[0], vector(t, width).Offset(h), vector(t, width).Offset(h))
			}
		}
	}
}

// reduce sets z to the digits of (t + q*m)/R.
func (e *narrow) reduce(width int) {
	t, inverse, others := e.pointer("t"), e.pointer("consts"), e.arg("chunks")
	m := vector(inverse, 1)
	e.DECQ(others)
	e.repeat(e.arg("chunks"), func() {
		e.quotientDigits(t, inverse, m, width)
		for _, h := range halves {
			t, m := t.Offset(h), m.Offset(h)
			q, window := e.fetchMany(t, width), make([]reg.VecPhysical, width-1)
			for j := 1; j < width; j++ {
				digit := e.fetch(vector(m, j))
				for i := width - j; i < width; i++ {
					e.addTerm(&window[i+j-width], q[i], digit)
				}
				e.release(digit)
			}
			top := e.stream(window, q, vector(m, width), vector(t, width), vector(t, width), others)
			for i, column := range window {
				e.passOn(column, vector(top, i), vector(top, i))
			}
		}
		e.advance(t, lanes*width)
	})
	e.release(e.settle(t, e.pointer("z"), e.arg("n"))...)
}

// lanesNarrow emits a product for each width of chunk.
func lanesNarrow(g *gen) {
	for _, width := range narrowChunkWidths {
		e := g.narrowFunction(fmt.Sprint("narrowProduct", width), "func(z, x, y, consts, t, addend, tallest *uint64, radix *[8]uint64, n, chunks, tall int)",
			fmt.Sprintf("sets z = x*y/R on n = %d*chunks digits, and squares if x and y are one", width),
			"address. Before the reduction, it settles the tall columns of t that start at tallest. The",
			"n digits at addend are added to x*y, and Montgomery's quotient is left in t[:n].")
		e.CMPQ(e.arg("x"), e.argSlot("y"))
		e.JNE(operand.LabelRef("multiply"))
		e.square(width)
		e.JMP(operand.LabelRef("reduce"))
		e.Label("multiply")
		e.multiply(width)
		e.Label("reduce")
		e.useRadix()
		e.settleTallest()
		e.reduce(width)
		e.retVector()
	}
	narrowGather(g)
	narrowScan(g)
}

// unpack stores the two digits that each lane of v holds, and frees v.
func (e *narrow) unpack(v reg.VecPhysical, low, high operand.Mem) {
	upper := e.take()
	e.VPSRLQ(operand.U8(32), v, upper)
	e.VMOVDQU(upper, high)
	e.VPXOR(upper, upper, upper)
	e.VPBLENDD(operand.U8(0b1010_1010), upper, v, v)
	e.VMOVDQU(v, low)
	e.release(v, upper)
}

func narrowGather(g *gen) {
	e := g.narrowFunction("narrowGather", "func(low, high, table *uint64, offsets *[8]uint64, n int)",
		"is gather for n vectors of a packed table, whose two digits go to low and high.")
	low, high, table, offsets := e.pointer("low"), e.pointer("high"), e.pointer("table"), e.pointer("offsets")
	var sources [lanes]operand.Mem
	for lane := range sources {
		sources[lane] = table.Idx(e.load(word(offsets, lane)), 8).Offset(halves[lane/4])
	}
	e.repeat(e.arg("n"), func() {
		for half, h := range halves {
			v := e.fetch(sources[4*half])
			for lane := 1; lane < 4; lane++ {
				e.VPBLENDD(operand.U8(0b11<<(2*lane)), sources[4*half+lane], v, v)
			}
			e.unpack(v, low.Offset(h), high.Offset(h))
		}
		for _, p := range []operand.Mem{low, high, table} {
			e.advance(p, lanes)
		}
	})
	e.retVector()
}

func narrowScan(g *gen) {
	const vectors = 3
	e := g.narrowFunction("narrowScan3", "func(low, high, table *uint64, offsets *[8]uint64, stride, entries int)",
		"is narrowGather of three vectors in constant time: it reads all entries, stride", "words apart.")
	entry, stride, offsets, step, at := e.pointer("table"), e.arg("stride"), e.pointer("offsets"), e.take(), e.zeros(1)[0]
	e.VPBROADCASTQ(e.argSlot("stride"), step)
	found := [2][]reg.VecPhysical{e.zeros(vectors), e.zeros(vectors)}
	e.repeat(e.arg("entries"), func() {
		for half, h := range halves {
			wanted, part := e.take(), e.take()
			e.VPCMPEQQ(offsets.Offset(h), at, wanted)
			for i, v := range found[half] {
				e.VPAND(vector(entry, i).Offset(h), wanted, part)
				e.VPOR(part, v, v)
			}
			e.release(wanted, part)
		}
		e.VPADDQ(step, at, at)
		e.LEAQ(entry.Idx(stride, 8), entry.Base)
	})
	low, high := e.pointer("low"), e.pointer("high")
	for half, h := range halves {
		for i, v := range found[half] {
			e.unpack(v, vector(low, i).Offset(h), vector(high, i).Offset(h))
		}
	}
	e.retVector()
}

// lanesSums emits the sum and the difference of narrow digits.
func lanesSums(g *gen) {
	e := g.narrowFunction("sumAndDifference", "func(sum, difference, x, y, m *uint64, radix *[8]uint64, n int)",
		"sets sum = x + y and difference = x - y + 2m, both modulo R, on n digits.")
	e.useRadix()
	sum, difference, x, y, m := e.pointer("sum"), e.pointer("difference"), e.pointer("x"), e.pointer("y"), e.pointer("m")
	mask, shift, sumCarries := e.fetch(e.mask), e.fetch(e.shift), e.zeros(2)
	// -y is its digits' complements, plus 1, and the carries start as that 1.
	differenceCarries := []reg.VecPhysical{e.take(), e.take()}
	for _, carry := range differenceCarries {
		e.VPBROADCASTQ(e.table("one", 1), carry)
	}
	emit := func(column, carry reg.VecPhysical, out operand.Mem) {
		e.VPADDQ(carry, column, column)
		e.VPSRLVQ(shift, column, carry)
		e.VPAND(mask, column, column)
		e.VMOVDQU(column, out)
		e.release(column)
	}
	e.repeat(e.arg("n"), func() {
		for half, h := range halves {
			a, b, rest := e.take(), e.take(), e.fetch(m.Offset(h))
			e.VPAND(x.Offset(h), mask, a)
			e.VPAND(y.Offset(h), mask, b)
			e.VPADDQ(rest, rest, rest)
			e.VPADDQ(a, rest, rest)
			e.VPADDQ(b, a, a)
			e.VPXOR(mask, b, b)
			e.VPADDQ(b, rest, rest)
			e.release(b)
			emit(a, sumCarries[half], sum.Offset(h))
			emit(rest, differenceCarries[half], difference.Offset(h))
		}
		for _, p := range []operand.Mem{sum, difference, x, y, m} {
			e.advance(p, lanes)
		}
	})
	e.retVector()
}
