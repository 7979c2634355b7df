package arm64

import "fmt"

// Fixed emits the unrolled Montgomery products for those widths, with a fused window of an
// exponentiation for the widths in fused, and the table scans.
func (f *File) Fixed(widths, fused []int) {
	for _, n := range widths {
		f.function(fmt.Sprint("mul", n), "func(z, x, y, consts *uint64)", fmt.Sprintf("sets z = x*y/R mod m on %d words.", n), func() { f.mul(n) })
		f.function(fmt.Sprint("sqr", n), "func(z, x, consts *uint64, count int)",
			fmt.Sprintf("sets z to x squared count times, count >= 1, on %d words.", n), func() {
				f.storeResult(f.squarings(f.loadArg("x", n)))
			})
	}
	for _, n := range fused {
		f.function(fmt.Sprint("sqrMul", n), "func(z, y, consts *uint64, count int)",
			fmt.Sprintf("squares z count times, count >= 1, and multiplies it by y, on %d words.", n), func() {
				f.storeResult(f.multiply(f.squarings(f.loadArg("z", n)), "y"))
			})
	}
	f.function("Mul4", "func(z, x, y *[4]uint64, consts *[6]uint64)", "is Mul on four limbs.", func() { f.mul(4) })
	f.function("Sqr4", "func(z, x *[4]uint64, consts *[6]uint64)", "is Sqr, once, on four limbs.", func() {
		x := f.loadArg("x", 4)
		f.reduce(f.square(x), x)
		f.storeResult(x)
	})
	for _, words := range []int{4, 16} {
		f.lookup(words)
	}
}

func (f *File) loadArg(name string, n int) []reg {
	p := f.pointer(name)
	defer f.release(p.base)
	return f.load(p, n)
}

func (f *File) storeResult(z []reg) { f.store(f.pointer("z"), z...) }

func (f *File) mul(n int) { f.storeResult(f.multiply(f.loadArg("x", n), "y")) }

// registerWords is the most words for which a whole product and the modulus fit the registers.
const registerWords = 6

// A wide is a product of 2n words. The low half is in registers, and so is the high half,
// unless that has gone to the frame.
type wide struct {
	low, high []reg
	frame     array
}

// multiply returns the Montgomery product of x and the argument of that name.
func (f *File) multiply(x []reg, name string) []reg {
	n, y := len(x), f.pointer(name)
	var t wide
	var w window
	if n > registerWords {
		t.frame = f.local(2 * n)
	}
	for i := 0; i < n; i += 2 {
		var outs []reg
		for _, digit := range f.load(y.from(i), min(2, n-i)) {
			var out reg
			out, w = f.step(w, x, digit)
			f.release(digit)
			outs = append(outs, out)
		}
		if n > registerWords {
			f.spill(t.frame.from(n+i), outs...)
		} else {
			t.low = append(t.low, outs...)
		}
	}
	f.release(y.base)
	f.release(x...)
	t.high = w
	if n > registerWords {
		f.spill(t.frame, w...)
		t.low, t.high = f.load(t.frame.from(n), n), nil
	}
	return f.reduce(t, nil)
}

// squarings squares x in its registers, as often as the argument count says.
func (f *File) squarings(x []reg) []reg {
	if len(x) <= registerWords {
		count := f.arg("count")
		f.repeat(count, func() { f.reduce(f.square(x), x) })
		f.release(count)
		return x
	}
	top := f.label("loop") // the count stays in its argument, as every register is needed
	f.place(top)
	f.reduce(f.square(x), x)
	count := f.arg("count")
	f.op("SUB $1, %s", count)
	f.op("MOVD %s, %s", count, f.slot("count"))
	f.op("CBNZ %s, %s", count, top)
	f.release(count)
	return x
}

// square returns x*x, and frees x.
func (f *File) square(x []reg) wide {
	n := len(x)
	words := make([]reg, 2*n)
	f.comment("The cross products, doubled.")
	f.crossProducts(x, func(i int, word reg) { words[i] = word })
	c := f.newChain()
	for _, word := range words[1 : 2*n-1] {
		c.add(word, word, word)
	}
	words[2*n-1] = f.take()
	c.end(words[2*n-1], zero, zero)

	f.comment("Add the squares.")
	words[0], c = f.product(low, x[0], x[0]), f.newChain()
	for at := 1; at < 2*n; at++ {
		half := f.product([]string{low, high}[at%2], x[at/2], x[at/2])
		if at < 2*n-1 {
			c.add(words[at], words[at], half)
		} else {
			c.end(words[at], words[at], half)
		}
		f.release(half)
		if at%2 == 1 {
			f.release(x[at/2])
		}
	}
	if n <= registerWords {
		return wide{low: words[:n], high: words[n:]}
	}
	t := wide{low: words[:n], frame: f.local(n)}
	f.spill(t.frame, words[n:]...)
	return t
}

// reduce returns t/R mod m, for t < m*R. If into is not nil, that is where it goes: those
// registers have been released, and may be in use meanwhile.
func (f *File) reduce(t wide, into []reg) []reg {
	f.comment("Montgomery reduction.")
	n, consts := len(t.low), f.pointer("consts")
	k, m := f.load(consts, 1)[0], f.load(consts.from(modulusOffset), n)
	f.release(consts.base)
	sum := f.montgomerySteps(t.low, m, k, nil)
	f.release(k)

	f.comment("The sum is below 2m: subtract m unless that borrows.")
	if t.high == nil {
		t.high = f.load(t.frame, n)
	}
	c, carry := f.newChain(), f.take()
	for i, word := range sum {
		c.add(word, word, t.high[i])
	}
	c.end(carry, zero, zero)
	f.release(t.high...)
	c = f.newChain()
	for i, word := range sum {
		c.sub(m[i], word, m[i])
	}
	c.sub(zero, carry, zero)
	f.release(carry)
	return f.choose(m, sum, into)
}

// choose returns ifCarry or else otherwise, word by word, in the registers into or in any.
// It frees the rest.
func (f *File) choose(ifCarry, otherwise, into []reg) []reg {
	if into == nil {
		into = otherwise
	}
	// A word can be chosen once no word that is still to come is read from its destination.
	// The order finds that for nearly all, and a spare register breaks any cycle.
	pending, moves := map[int]bool{}, [][2]reg{}
	for i := range into {
		pending[i] = true
	}
	blocked := func(i int) bool {
		for j := range into {
			if j != i && pending[j] && (ifCarry[j] == into[i] || otherwise[j] == into[i]) {
				return true
			}
		}
		return false
	}
	for len(pending) > 0 {
		next := -1
		for i := len(into) - 1; i >= 0; i-- {
			if pending[i] && (next < 0 || !blocked(i) || blocked(next)) {
				next = i
			}
		}
		to := into[next]
		if blocked(next) {
			to = f.takeOtherThan(into)
			moves = append(moves, [2]reg{to, into[next]})
		}
		f.op("CSEL CS, %s, %s, %s", ifCarry[next], otherwise[next], to)
		delete(pending, next)
	}
	for _, move := range moves {
		f.op("MOVD %s, %s", move[0], move[1])
		f.release(move[0])
	}
	f.release(ifCarry...)
	f.release(otherwise...)
	f.claim(into)
	return into
}

// lookup emits a scan of a table for that many words of an entry.
func (f *File) lookup(words int) {
	f.function(fmt.Sprint("lookup", words), "func(z, table, end *uint64, stride int, index uint64)",
		fmt.Sprintf("copies %d words of the entry index to z, and reads every entry to do so.\n", words)+
			"Entries are stride words apart, and the last starts at end.", func() {
			// V0 counts down from the index, and V3 is the mask for where it is 0. What is found
			// gathers from V8 up, and an entry passes through V16 and up.
			entry, end, stride := f.arg("table"), f.arg("end"), f.arg("stride")
			f.op("VDUP %s, V0.D2", f.arg("index"))
			f.op("VEOR V1.B16, V1.B16, V1.B16")
			f.op("VCMEQ V1.D2, V1.D2, V2.D2")
			for v := range words / 2 {
				f.op("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", 8+v)
			}
			f.place("loop")
			f.op("VCMEQ V1.D2, V0.D2, V3.D2")
			f.op("VADD V2.D2, V0.D2, V0.D2")
			for v := 0; v < words/2; v += 2 {
				f.op("FLDPQ %d(%s), (F%d, F%d)", 16*v, entry, 16+v, 17+v)
			}
			for v := range words / 2 {
				f.op("VBIT V3.B16, V%d.B16, V%d.B16", 16+v, 8+v)
			}
			f.op("ADD %s<<3, %s", stride, entry)
			f.op("CMP %s, %s", end, entry)
			f.op("BLS loop")
			z := f.arg("z")
			for v := 0; v < words/2; v += 2 {
				f.op("FSTPQ (F%d, F%d), %d(%s)", 8+v, 9+v, 16*v, z)
			}
		})
}
