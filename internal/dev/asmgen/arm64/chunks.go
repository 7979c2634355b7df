package arm64

import "fmt"

// Chunks emits the pieces of a Montgomery product of any width. One operand is cut into
// chunks of those widths, and the other streams past each.
func (f *File) Chunks(widths []int) {
	for _, w := range widths {
		f.mulChunk(w)
		f.crossChunk(w)
		f.reduceChunk(w)
	}
	f.doubleAddSquares()
	f.subtractOnce()
	f.addOrSub()
}

// streamWords adds x[:count]*chunk to w, passing t[:count] through it.
func (f *File) streamWords(w window, chunk []reg, t, x array, count int) {
	for i := 0; i < count; i += 2 {
		digits, words := f.load(x.from(i), min(2, count-i)), f.load(t.from(i), min(2, count-i))
		for j, digit := range digits {
			f.stepInPlace(w, chunk, digit, words[j])
			f.release(digit)
		}
		f.spill(t.from(i), words...)
	}
}

// stream is streamWords for the words from that one up to the argument n. It frees x and
// chunk, and returns t[n:], where the window then stands.
func (f *File) stream(w window, chunk []reg, t, x array, from int) array {
	count := f.arg("n")
	if from > 0 {
		f.op("SUB $%d, %s", from, count)
	}
	t, x = t.from(from), x.from(from)
	f.inBlocks(count, 8, func(words int) {
		f.streamWords(w, chunk, t, x, words)
		f.advance(words, t, x)
	})
	f.release(x.base)
	f.release(chunk...)
	return t
}

func (f *File) zeroWord() reg {
	r := f.take()
	f.op("MOVD ZR, %s", r)
	return r
}

func (f *File) mulChunk(width int) {
	f.function(fmt.Sprint("mulChunk", width), "func(t, x, y *uint64, n int)", fmt.Sprintf("sets t[:n+%d] = t[:n] + x[:n]*y[:%[1]d].", width), func() {
		chunk, w := f.loadArg("y", width), make(window, width)
		for i := range w {
			w[i] = f.zeroWord()
		}
		f.store(f.stream(w, chunk, f.pointer("t"), f.pointer("x"), 0), w...)
	})
}

// triangle adds the chunk's own cross products to t[:len(chunk)], and returns the window
// that holds the rest of them.
func (f *File) triangle(chunk []reg, t array) window {
	w := window{f.zeroWord()}
	for j := 1; j < len(chunk); j++ {
		word := f.load(t.from(j), 1)[0]
		f.stepInPlace(w, chunk[:j], chunk[j], word)
		f.spill(t.from(j), word)
		w = append(w, f.zeroWord())
	}
	return w
}

func (f *File) crossChunk(width int) {
	f.function(fmt.Sprint("crossChunk", width), "func(t, x *uint64, n int)",
		fmt.Sprintf("sets t[:n+%d] to t[:n] plus every x[i]*x[j] with i < %[1]d and i < j < n.", width), func() {
			t, x := f.pointer("t"), f.pointer("x")
			chunk := f.load(x, width)
			w := f.triangle(chunk, t)
			f.store(f.stream(w, chunk, t, x, width), w...)
		})
}

// clearChunk adds to t[:width] the multiple of m[:width] that clears it. It returns what
// is left above, and the multiplier, which it also leaves in t[:width].
func (f *File) clearChunk(t, consts array, width int) (w window, multiplier []reg) {
	k, m := f.load(consts, 1)[0], f.load(consts.from(modulusOffset), width)
	w = f.montgomerySteps(f.load(t, width), m, k, func(i int, word reg) { f.store(t.from(i), word) })
	f.release(k)
	f.loadInto(m, t)
	return w, m
}

// addWindow adds w and carry, which is 0 or 1, to the words at t. It frees w, and leaves the
// carry out in carry.
func (f *File) addWindow(t array, w window, carry reg) {
	f.op("CMP $1, %s", carry)
	c, words := f.runningChain(), f.load(t, len(w))
	for i, word := range words {
		c.add(word, word, w[i])
	}
	c.end(carry, zero, zero)
	f.release(w...)
	f.spill(t, words...)
}

func (f *File) reduceChunk(width int) {
	f.function(fmt.Sprint("reduceChunk", width), "func(t, consts *uint64, n int, carry uint64) uint64",
		fmt.Sprintf("adds to t[:n+%d] the multiple of m that clears t[:%[1]d], and leaves the\n", width)+
			"multiplier in their place. It also adds carry at word n, and returns the carry out.", func() {
			t, consts := f.pointer("t"), f.pointer("consts")
			w, q := f.clearChunk(t, consts, width)
			top, carry := f.stream(w, q, t, consts.from(modulusOffset), width), f.arg("carry")
			f.addWindow(top, w, carry)
			f.result(carry)
		})
}

// addSquares doubles t[:2*count] and adds each x[i]*x[i] at word 2i, in a chain that is
// running. The flag is taken, so the doubling is by shifts: below is the old word under t.
func (f *File) addSquares(t, x array, count int, below reg) {
	c := f.runningChain()
	for i, digit := range f.load(x, count) {
		words, sums := f.load(t.from(2*i), 2), f.takeMany(2)
		for half, under := range []reg{below, words[0]} {
			f.op("EXTR $63, %s, %s, %s", under, words[half], sums[half])
			square := f.product([]string{low, high}[half], digit, digit)
			c.add(sums[half], sums[half], square)
			f.release(square)
		}
		f.op("MOVD %s, %s", words[1], below)
		f.release(append(words, digit)...)
		f.spill(t.from(2*i), sums...)
	}
}

func (f *File) clearCarry() { f.op("CMN ZR, ZR") }

// clearBorrow sets the flag, which after a subtraction means that nothing was borrowed.
func (f *File) clearBorrow() { f.op("CMP ZR, ZR") }

func (f *File) doubleAddSquares() {
	f.function("doubleAddSquares", "func(t, x *uint64, n int)", "doubles t[:2n] and adds each x[i]*x[i] at word 2i.", func() {
		t, x, below := f.pointer("t"), f.pointer("x"), f.zeroWord()
		f.clearCarry()
		f.inBlocks(f.arg("n"), 4, func(words int) {
			f.addSquares(t, x, words, below)
			f.advance(2*words, t)
			f.advance(words, x)
		})
	})
}

// wordByWord sets z[i] by combine(x[i], y[i]), which leaves the result in its x, for each i
// below the argument n. The arrays are the arguments of those names.
func (f *File) wordByWord(z, x, y string, combine func(x, y reg)) {
	to, first, second := f.pointer(z), f.pointer(x), f.pointer(y)
	f.inBlocks(f.arg("n"), 8, func(count int) {
		xs, ys := f.load(first, count), f.load(second, count)
		for i := range xs {
			combine(xs[i], ys[i])
		}
		f.release(ys...)
		f.spill(to, xs...)
		f.advance(count, to, first, second)
	})
	f.release(to.base, first.base, second.base)
}

func (f *File) subtractOnce() {
	f.function("subtractOnce", "func(z, t, m *uint64, n int, carry uint64)", "sets z = carry:t - m, or t if that borrows. z must not overlap t.", func() {
		f.clearBorrow()
		c := f.runningChain()
		f.wordByWord("z", "t", "m", func(x, y reg) { c.sub(x, x, y) })
		c.sub(zero, f.arg("carry"), zero)
		f.wordByWord("z", "z", "t", func(x, y reg) { f.op("CSEL CS, %s, %s, %s", x, y, x) })
	})
}

func (f *File) addOrSub() {
	f.function("addOrSubWords", "func(z, x, y *uint64, n int, minus uint64) uint64", "is nat.AddOrSub on n words.", func() {
		f.comment("x - y is x + ^y + 1, and the flag starts as that 1.")
		mask, c := f.arg("minus"), f.runningChain()
		f.op("CMP $1, %s", mask)
		f.op("NEG %s, %s", mask, mask)
		f.wordByWord("z", "x", "y", func(x, y reg) {
			f.set(y, y, "EOR", mask)
			c.add(x, x, y)
		})
		c.end(mask, mask, zero)
		f.result(mask)
	})
}
