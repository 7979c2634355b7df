package arm64

import "fmt"

// A block is sixteen words, or two chunks of eight. Moduli of 1,024 bits and of its multiples
// are the usual ones, so a block has kernels with no loops and no calls between their parts,
// and Karatsuba's method on two blocks has its own sums.
const block, chunk = 16, 8

// Blocks emits those kernels.
func (f *File) Blocks() {
	f.function("mulBlock", "func(t, x, y *uint64)", "sets t[:32] = x[:16]*y[:16].", f.mulBlock)
	f.function("sqrBlock", "func(t, x *uint64)", "sets t[:32] = x[:16]*x[:16].", f.sqrBlock)
	for _, n := range []int{block, 2 * block} {
		f.function(fmt.Sprint("reduce", n), "func(z, t, consts *uint64, exact uint64)",
			fmt.Sprintf("is reduceSchoolbook on %d words, if exact is 1. If it is 0, t may be any\n", n)+
				"number, and z is right modulo m but not always below it.", func() { f.reduceBlocks(n) })
	}
	f.function("blockDifference", "func(d, x *uint64) uint64", "sets d[:16] = |x[16:32] - x[:16]|, and returns 1 if that difference is negative.", f.blockDifference)
	f.function("addBlockMiddle", "func(t, p1 *uint64, negative uint64)", "is addMiddle for a product of two blocks. It overwrites p1.", func() { f.addBlockMiddle(true) })
	f.function("addSquareMiddle", "func(t, p1 *uint64)", "is addBlockMiddle for a square, whose p1 is never negative.", func() { f.addBlockMiddle(false) })
}

// streamFresh is streamWords for a t that is still to be written. It returns the new window.
func (f *File) streamFresh(w window, factor []reg, t, x array, count int) window {
	for i := 0; i < count; i += 2 {
		var outs []reg
		for _, digit := range f.load(x.from(i), 2) {
			var out reg
			out, w = f.step(w, factor, digit)
			f.release(digit)
			outs = append(outs, out)
		}
		f.spill(t.from(i), outs...)
	}
	return w
}

func (f *File) mulBlock() {
	t, x, y := f.pointer("t"), f.pointer("x"), f.pointer("y")
	factor := f.load(y, chunk)
	f.spill(t.from(block), f.streamFresh(nil, factor, t, x, block)...)

	// The second chunk's window starts as the words of t under it, and then t streams through.
	f.loadInto(factor, y.from(chunk))
	f.release(y.base)
	w := f.streamFresh(f.load(t.from(chunk), chunk), factor, t.from(chunk), x, chunk)
	f.streamWords(w, factor, t.from(block), x.from(chunk), chunk)
	f.store(t.from(block+chunk), w...)
}

func (f *File) sqrBlock() {
	t, x := f.pointer("t"), f.pointer("x")
	f.comment("The cross products of the first chunk, with itself and with the second.")
	first, w, waiting := f.load(x, chunk), window{}, []reg{zero}
	f.crossProducts(first, func(i int, word reg) {
		if i >= chunk {
			w = append(w, word)
		} else if waiting = append(waiting, word); len(waiting) == 2 {
			f.spill(t.from(i-1), waiting...)
			waiting = nil
		}
	})
	w = f.streamFresh(append(w, f.zeroWord()), first, t.from(chunk), x.from(chunk), chunk)
	f.spill(t.from(block), w...)

	f.comment("Those of the second chunk.")
	f.loadInto(first, x.from(chunk))
	f.spill(t.from(block+chunk), f.triangle(first, t.from(block))...)
	f.release(first...)

	f.comment("Double them and add the squares, a chunk at a time.")
	doubling, adding := f.newSavedChain(), f.newSavedChain()
	for at := 0; at < 2*block; at += chunk {
		words := f.load(t.from(at), chunk)
		doubling.run(func(c *chain) {
			for _, word := range words {
				c.add(word, word, word)
			}
		})
		digits := f.load(x.from(at/2), chunk/2)
		adding.run(func(c *chain) {
			for i, word := range words {
				half := f.product([]string{low, high}[i%2], digits[i/2], digits[i/2])
				c.add(word, word, half)
				f.release(half)
			}
		})
		f.release(digits...)
		f.spill(t.from(at), words...)
	}
}

// A savedChain is a chain that takes turns at the flag with others. Between its turns its
// carry is in a register.
type savedChain struct {
	f     *File
	carry reg
}

func (f *File) newSavedChain() *savedChain { return &savedChain{f: f} }

func (s *savedChain) run(turn func(*chain)) {
	c := s.f.newChain()
	if s.carry == "" {
		s.carry = s.f.take()
	} else {
		s.f.op("CMP $1, %s", s.carry)
		c.started = true
	}
	turn(c)
	c.end(s.carry, zero, zero)
}

func (f *File) reduceBlocks(n int) {
	t, consts := f.pointer("t"), f.pointer("consts")
	m, carry := consts.from(modulusOffset), f.zeroWord()
	for at := 0; at < n; at += chunk {
		w, multiplier := f.clearChunk(t.from(at), consts, chunk)
		f.streamWords(w, multiplier, t.from(at+chunk), m.from(chunk), n-chunk)
		f.release(multiplier...)
		f.addWindow(t.from(at+n), w, carry)
	}
	sum, z, subtract := t.from(n), f.pointer("z"), f.label("subtract")
	inPairs := func(use func(i int, words, ofM []reg)) {
		for i := 0; i < n; i += 2 {
			words, ofM := f.load(sum.from(i), 2), f.load(m.from(i), 2)
			use(i, words, ofM)
			f.release(append(words, ofM...)...)
		}
	}
	f.op("CBZ %s, %s", f.arg("exact"), subtract)

	f.comment("The sum is below 2m, and loses m unless that would borrow.")
	c := f.newChain()
	inPairs(func(_ int, words, ofM []reg) {
		c.sub(zero, words[0], ofM[0])
		c.sub(zero, words[1], ofM[1])
	})
	c.end(carry, carry, zero) // with a carry it does borrow, so this stays 0 or 1

	f.place(subtract)
	f.comment("Even if t is any number, the sum is below R + m, so this leaves it below R.")
	f.op("NEG %s, %s", carry, carry)
	c = f.newChain()
	inPairs(func(i int, words, ofM []reg) {
		for j, word := range words {
			f.set(ofM[j], ofM[j], "AND", carry)
			c.sub(word, word, ofM[j])
		}
		f.store(z.from(i), words...)
	})
}

// difference returns the block x less the block y, and the chain that holds the borrow.
func (f *File) difference(x, y array) ([]reg, *chain) {
	words, c := f.load(x, block), f.newChain()
	for i := 0; i < block; i += 2 {
		pair := f.load(y.from(i), 2)
		c.sub(words[i], words[i], pair[0])
		c.sub(words[i+1], words[i+1], pair[1])
		f.release(pair...)
	}
	return words, c
}

func (f *File) blockDifference() {
	x := f.pointer("x")
	words, _ := f.difference(x.from(block), x)
	mask, negative := f.take(), f.take()
	f.op("CSETM CC, %s", mask)
	f.op("CSET CC, %s", negative)
	f.comment("-d is ^d + 1.")
	c, addend := f.newChain(), negative
	for _, word := range words {
		f.set(word, word, "EOR", mask)
		c.add(word, word, addend)
		addend = zero
	}
	f.store(f.pointer("d"), words...)
	f.result(negative)
}

func (f *File) addBlockMiddle(signed bool) {
	t, p1 := f.pointer("t"), f.pointer("p1")
	f.comment("The middle term, p0 + p2 - p1, goes to p1. A difference is a sum with the complement and 1.")
	outer, inner, mask := f.newSavedChain(), f.newSavedChain(), f.take()
	if signed {
		inner.carry = f.arg("negative")
		f.op("SUB $1, %s, %s", inner.carry, mask)
		f.op("EOR $1, %s", inner.carry)
	} else {
		f.op("MOVD $-1, %s", mask)
	}
	for at := 0; at < 2*block; at += chunk {
		sum, other := f.load(t.from(at), chunk), f.load(t.from(2*block+at), chunk)
		outer.run(func(c *chain) {
			for i, word := range sum {
				c.add(word, word, other[i])
			}
		})
		f.loadInto(other, p1.from(at))
		inner.run(func(c *chain) {
			for i, word := range sum {
				if signed {
					f.set(other[i], other[i], "EOR", mask)
					c.add(word, word, other[i])
				} else {
					c.sub(word, word, other[i])
				}
			}
		})
		f.release(other...)
		f.spill(p1.from(at), sum...)
	}
	// The middle term is x0*y1 + x1*y0, so the word above it comes to 0 or 1.
	top := outer.carry
	f.set(top, top, "ADD", inner.carry)
	f.set(top, top, "ADD", mask)

	f.comment("Add it to t, a block up.")
	c := f.newChain()
	for at := 0; at < 3*block; at += chunk {
		words, addends := f.load(t.from(block+at), chunk), []reg{zero, zero, zero, zero, zero, zero, zero, zero}
		if at < 2*block {
			addends = f.load(p1.from(at), chunk)
		} else if at == 2*block {
			addends[0] = top
		}
		for i, word := range words {
			c.add(word, word, addends[i])
		}
		f.release(addends...)
		f.spill(t.from(block+at), words...)
	}
}
