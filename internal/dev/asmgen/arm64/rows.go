package arm64

// Rows emits the rows on which plain sums, products and long divisions stand.
func (f *File) Rows() {
	f.function("addMulWords", "func(z, x *uint64, n int, y uint64) uint64", "is AddMul on n words.", func() {
		// A block of z is a window, and what carries out of one is the word added to the next.
		z, x, y, carry := f.pointer("z"), f.pointer("x"), f.arg("y"), f.zeroWord()
		f.inBlocks(f.arg("n"), 8, func(count int) {
			w, factor := f.load(z, count), f.load(x, count)
			f.stepInPlace(w, factor, y, carry)
			f.store(z, append([]reg{carry}, w[:count-1]...)...)
			f.op("MOVD %s, %s", w[count-1], carry)
			f.release(append(w, factor...)...)
			f.advance(count, z, x)
		})
		f.result(carry)
	})
	f.function("addWords", "func(z, x, y *uint64, n int) uint64", "is Add on n words.", func() {
		f.clearCarry()
		c, carry := f.runningChain(), f.take()
		f.wordByWord("z", "x", "y", func(x, y reg) { c.add(x, x, y) })
		c.end(carry, zero, zero)
		f.result(carry)
	})
	f.function("subWords", "func(z, x, y *uint64, n int) uint64", "is Sub on n words.", func() {
		f.clearBorrow()
		c, borrow := f.runningChain(), f.take()
		f.wordByWord("z", "x", "y", func(x, y reg) { c.sub(x, x, y) })
		f.op("CSET CC, %s", borrow)
		f.result(borrow)
	})
}
