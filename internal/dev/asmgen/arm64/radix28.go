package arm64

// This file emits the rows of package radix28, for cores whose vector unit multiplies faster than their
// 64-bit multiplier: UMLAL adds two products of 32 bits to two columns in a cycle.
//
// Four rows go at once. Their digits y0 to y3 are in one vector, and x streams past with four digits to a
// vector. A tile is four columns, from c on, which gain x[c-s:c-s+4] times ys for each s from 0 to 3. Those
// slices of x are plain loads, as the multiplier's pipe must not be spent on shuffles. The work that is not
// whole tiles, in a square and in a reduction, goes to the scalar multiplier at the same time.

const digitBits, chunkDigits = 28, 4

// A vec is the number of a vector register.
type vec int

const (
	zeros, rowDigits  vec = 0, 1
	lowPair, highPair vec = 2, 3 // the columns of a tile
	firstSlice        vec = 4    // and the next three
	spare, otherSpare vec = 8, 9
)

// Radix28 emits those rows.
func (f *File) Radix28() {
	f.function("addProductRows", "func(t, x, y, packed *uint64, n, rows int)", "adds x[:n]*y[:rows] to the columns t. packed is n/2 words of scratch.", f.productRows)
	f.function("addSquareRows", "func(t, x, packed *uint64, n, rows int)", "is squareRowsPortable on n digits. packed is n/2 words of scratch.", f.squareRows)
	f.function("addQuotientRows", "func(t, consts *uint64, n, rows int)", "is reduceRowsPortable, for n >= 8.", f.quotientRows)
	f.function("passCarries", "func(z, t *uint64, n int)", "is carryIntoPortable on n digits.", f.passCarries)
}

// multiplyAdd adds to the two columns in sum a half of the slice, times the digit of that row. Go's assembler
// lacks this instruction, so it is encoded here.
func (f *File) multiplyAdd(sum, slice vec, half, row int) {
	word := 0x2f802000 | half<<30 | row&1<<21 | int(rowDigits)<<16 | row>>1<<11 | int(slice)<<5 | int(sum)
	f.op("WORD $%#x // UMLAL%s V%d.2D, V%d.%dS, V%d.S[%d]", word, []string{"", "2"}[half], sum, slice, 2+2*half, rowDigits, row)
}

// loadDigits packs four digits into one vector.
func (f *File) loadDigits(to vec, from array, doubled bool) {
	f.op("FLDPQ %s, (F%d, F%d)", from, spare, otherSpare)
	if doubled {
		for _, v := range []vec{spare, otherSpare} {
			f.op("VADD V%d.D2, V%[1]d.D2, V%[1]d.D2", v)
		}
	}
	f.op("VUZP1 V%d.S4, V%d.S4, V%d.S4", otherSpare, spare, to)
}

// inChunks emits body in a loop that counts count down by chunks.
func (f *File) inChunks(count reg, body func()) { f.countDown(count, chunkDigits, body) }

// skipIfZero emits body, to be skipped if the register holds 0.
func (f *File) skipIfZero(r reg, body func()) {
	end := f.label("skip")
	f.op("CBZ %s, %s", r, end)
	body()
	f.place(end)
}

// pack copies the argument x to packed with four digits to a vector, and clears the vector zeros.
func (f *File) pack() {
	from, to, count := f.pointer("x"), f.pointer("packed"), f.arg("n")
	f.inChunks(count, func() {
		f.loadDigits(spare, from, false)
		f.op("FMOVQ F%d, %s", spare, to)
		f.advance(chunkDigits, from)
		f.advance(chunkDigits/2, to)
	})
	f.release(from.base, to.base, count)
	f.op("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", zeros)
}

// The kinds of tile. In the first and the last, the slices reach beyond x, and are filled with zeros.
type tileKind int

const (
	firstTile tileKind = iota
	innerTile
	lastTile
)

// tile adds to the columns at t the slices that end in the vector at x, and moves both on.
func (f *File) tile(kind tileKind, t, x array) {
	f.op("FLDPQ %s, (F%d, F%d)", t, lowPair, highPair)
	for s := range chunkDigits {
		slice := firstSlice + vec(s)
		switch {
		case kind == innerTile || kind == firstTile && s == 0:
			f.op("FMOVQ %d(%s), F%d", -4*s, x.base, slice)
		case kind == firstTile:
			f.op("VEXT $%d, V%d.B16, V%d.B16, V%d.B16", 16-4*s, firstSlice, zeros, slice)
		case s == 0:
			f.op("FMOVQ -16(%s), F%d", x.base, slice)
		default:
			f.op("VEXT $%d, V%d.B16, V%d.B16, V%d.B16", 16-4*s, zeros, firstSlice, slice)
		}
	}
	for s := range chunkDigits {
		for half, sum := range []vec{lowPair, highPair} {
			if onlyZeros := kind == firstTile && s >= 2*half+2 || kind == lastTile && s <= 2*half; !onlyZeros {
				f.multiplyAdd(sum, firstSlice+vec(s), half, s)
			}
		}
	}
	f.op("FSTPQ (F%d, F%d), %s", lowPair, highPair, t)
	if kind != lastTile {
		f.advance(chunkDigits, t)
		f.advance(chunkDigits/2, x)
	}
}

// cursor returns a copy of a, to be moved.
func (f *File) cursor(a array) array {
	r := f.take()
	f.op("ADD $%d, %s, %s", 8*a.offset, a.base, r)
	return array{base: r}
}

// finishRows emits the tiles that are left after those for done of the digits of x. It frees t and x.
func (f *File) finishRows(t, x array, digits reg, done int) {
	left := f.take()
	f.op("SUB $%d, %s, %s", done, digits, left)
	f.skipIfZero(left, func() { f.inChunks(left, func() { f.tile(innerTile, t, x) }) })
	f.tile(lastTile, t, x)
	f.release(left, t.base, x.base)
}

// addRows adds rowDigits times the packed x to the columns t.
func (f *File) addRows(t, x array, digits reg) {
	t, x = f.cursor(t), f.cursor(x)
	f.tile(firstTile, t, x)
	f.finishRows(t, x, digits, chunkDigits)
}

func (f *File) productRows() {
	f.pack()
	t, x, y, n := f.pointer("t"), f.pointer("packed"), f.pointer("y"), f.arg("n")
	f.inChunks(f.arg("rows"), func() {
		f.loadDigits(rowDigits, y, false)
		f.addRows(t, x, n)
		f.advance(chunkDigits, t, y)
	})
}

// addTerm adds the product of the low halves of x and y to sum.
func (f *File) addTerm(sum, x, y reg) { f.op("UMADDL %s, %s, %s, %[2]s", x, sum, y) }

func (f *File) squareRows() {
	f.pack()
	t, x, packed, above := f.pointer("t"), f.pointer("x"), f.pointer("packed"), f.arg("n")
	f.inChunks(f.arg("rows"), func() {
		f.comment("The chunk's own square.")
		digits, columns, doubled := f.load(x, chunkDigits), f.load(t, 2*chunkDigits), f.take()
		for i, digit := range digits {
			f.addTerm(columns[2*i], digit, digit)
			for j := i + 1; j < chunkDigits; j++ {
				if j == i+1 {
					f.set(doubled, digit, "ADD", digit)
				}
				f.addTerm(columns[i+j], doubled, digits[j])
			}
		}
		f.release(append(digits, doubled)...)
		f.spill(t, columns...)

		f.comment("Twice its product with the digits above it.")
		f.advance(chunkDigits/2, packed)
		f.op("SUB $%d, %s", chunkDigits, above)
		f.skipIfZero(above, func() {
			f.loadDigits(rowDigits, x, true)
			f.addRows(t.from(chunkDigits), packed, above)
		})
		f.advance(chunkDigits, x)
		f.advance(2*chunkDigits, t)
	})
}

// quotientDigits replaces the four columns at t, with the carry added, by the digits of q that clear them.
// It leaves the carry out of them. m has the lowest digits of the modulus.
func (f *File) quotientDigits(t array, m []reg, k, carry reg) {
	columns, q := f.load(t, chunkDigits), f.takeMany(chunkDigits)
	for i, column := range columns {
		f.set(column, column, "ADD", carry)
		f.set(q[i], column, "MULW", k)
		f.op("AND $%#x, %s", 1<<digitBits-1, q[i])
		for j := range chunkDigits - i {
			f.addTerm(columns[i+j], q[i], m[j])
		}
		f.op("LSR $%d, %s, %s", digitBits, column, carry)
	}
	f.release(columns...)
	f.spill(t, q...)
}

// quotientRows finds the next chunk of q as soon as its columns are complete, which is after one tile. The
// digits each wait for the one before, and meanwhile the vector unit has the other tiles.
func (f *File) quotientRows() {
	t, consts, n, rows, carry := f.pointer("t"), f.pointer("consts"), f.arg("n"), f.arg("rows"), f.zeroWord()
	k, m := f.load(consts, 1)[0], f.load(consts.from(modulusOffset), chunkDigits)
	f.op("ADD %s<<3, %s", n, consts.base)
	packed := consts.from(modulusOffset)
	f.op("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", zeros)
	f.quotientDigits(t, m, k, carry)

	top := f.label("loop")
	f.place(top)
	f.loadDigits(rowDigits, t, false)
	f.advance(chunkDigits, t)
	columns, x := f.cursor(t), f.cursor(packed.from(chunkDigits/2))
	f.tile(innerTile, columns, x)
	f.op("SUB $%d, %s", chunkDigits, rows)
	f.skipIfZero(rows, func() { f.quotientDigits(t, m, k, carry) })
	f.finishRows(columns, x, n, 2*chunkDigits)
	f.op("CBNZ %s, %s", rows, top)

	column := f.load(t, 1)[0]
	f.set(column, column, "ADD", carry)
	f.store(t, column)
}

func (f *File) passCarries() {
	z, t, carry := f.pointer("z"), f.pointer("t"), f.zeroWord()
	f.inChunks(f.arg("n"), func() {
		columns := f.load(t, chunkDigits)
		for _, column := range columns {
			f.set(column, column, "ADD", carry)
			f.op("LSR $%d, %s, %s", digitBits, column, carry)
			f.op("AND $%#x, %s", 1<<digitBits-1, column)
		}
		f.spill(z, columns...)
		f.advance(chunkDigits, z, t)
	})
}
