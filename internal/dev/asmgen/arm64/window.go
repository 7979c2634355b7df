package arm64

import "slices"

// A window is a running sum in registers, least significant first. As on amd64, every kernel
// is a series of steps on one: a step adds digit*factor, and shifts the window down a word.
//
// With B = 2^64 and n = len(window) = len(factor), the window, the product and one more word
// come to at most (B^n-1) + (B-1)(B^n-1) + (B-1) = B^(n+1)-1, so no carry is left over.
//
// There is one carry flag, so a step is two chains, one after the other: the low halves of the
// products, and then the high halves, a word further up. Neither reads a carry that the other
// wrote, and each needs only the first words of the one before. A core that renames the flag
// therefore runs several chains at once, each a cycle or two behind the last, and the
// multiplier sets the pace. Adding the two halves in turn would make one long chain instead.
type window []reg

// The two halves of a product.
const low, high = "MUL", "UMULH"

// product returns a half of x*y in a new register.
func (f *File) product(half string, x, y reg) reg {
	z := f.take()
	f.set(z, x, half, y)
	return z
}

// eachProduct hands that half of digit times each word of factor to use. It starts each
// product one place early if a register is free, for the cores that run in order.
func (f *File) eachProduct(half string, factor []reg, digit reg, use func(i int, product reg)) {
	var ahead []reg
	for i := range factor {
		for len(ahead) < min(2, len(factor)-i) && (len(ahead) == 0 || len(f.free) > 0) {
			ahead = append(ahead, f.product(half, factor[i+len(ahead)], digit))
		}
		use(i, ahead[0])
		f.release(ahead[0])
		ahead = ahead[1:]
	}
}

// addLows adds the low halves to w in c, and returns the carry out as a word.
func (f *File) addLows(c *chain, w window, factor []reg, digit reg) (top reg) {
	f.eachProduct(low, factor, digit, func(i int, product reg) { c.add(w[i], w[i], product) })
	top = f.take()
	c.end(top, zero, zero)
	return top
}

// addHighs sets to = from plus the high halves, in c.
func (f *File) addHighs(c *chain, to, from window, factor []reg, digit reg) {
	f.eachProduct(high, factor, digit, func(i int, product reg) {
		if i+1 < len(factor) {
			c.add(to[i], from[i], product)
		} else {
			c.end(to[i], from[i], product)
		}
	})
}

// step adds digit*factor to w, which may be nil for 0. It returns the word that falls out
// and the new window. They are in other registers than before, so a loop cannot use it.
func (f *File) step(w window, factor []reg, digit reg) (out reg, next window) {
	if w == nil {
		for _, word := range factor {
			w = append(w, f.product(low, word, digit))
		}
		next = append(slices.Clone(w[1:]), f.take())
		f.addHighs(f.newChain(), next, append(slices.Clone(w[1:]), zero), factor, digit)
		return w[0], next
	}
	next = append(slices.Clone(w[1:]), f.addLows(f.newChain(), w, factor, digit))
	f.addHighs(f.newChain(), next, next, factor, digit)
	return w[0], next
}

// stepInPlace is step that also adds word, and leaves in it what falls out. The window stays
// in its registers, as the second chain writes each sum one place down.
func (f *File) stepInPlace(w window, factor []reg, digit, word reg) {
	top, c := f.addLows(f.newChain(), w, factor, digit), f.newChain()
	c.add(word, word, w[0])
	f.addHighs(c, w, append(slices.Clone(w[1:]), top), factor, digit)
	f.release(top)
}

// The constants of a modulus m start with -1/m mod 2^128, and m follows.
const modulusOffset = 2

// montgomerySteps returns (w + q*m) / B^n, where n = len(w) = len(m), and q makes the
// division exact. k is -1/m mod B. keep, if not nil, sees each word of q.
func (f *File) montgomerySteps(w window, m []reg, k reg, keep func(i int, q reg)) window {
	for i := range m {
		q := f.product(low, w[0], k)
		if keep != nil {
			keep(i, q)
		}
		// The lowest sum is 0 by the choice of q, so its product is not needed: it carries
		// unless w[0] is 0 too.
		f.op("CMP $1, %s", w[0])
		f.release(w[0])
		w = append(slices.Clone(w[1:]), f.addLows(f.runningChain(), w[1:], m[1:], q))
		f.addHighs(f.newChain(), w, w, m, q)
		f.release(q)
	}
	return w
}

// crossProducts hands to emit, from word 1 up, the sum of every x[i]*x[j] with i < j. That
// has 2n-2 words, for n = len(x) >= 2.
func (f *File) crossProducts(x []reg, emit func(i int, word reg)) {
	var w window
	for i := range len(x) - 1 {
		var out reg
		out, w = f.step(w, x[i+1:], x[i])
		emit(2*i+1, out)
		emit(2*i+2, w[0])
		w = w[1:]
	}
}
