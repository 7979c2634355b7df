package contracts

// This file is the contracts of package vec for moduli of one word. The routines on slices take whole vectors
// until one holds a number that is too large, and return how many elements they have done.

import (
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// A limit says that a number has at most that many bits, and is below the value if that is not Zero.
type limit struct {
	bits  int
	below term.Value
}

// within returns any number within the limit, and adds to given what its interval does not say.
func (c *check) within(l limit, given *[]term.Value) term.Value {
	if l.below == term.Zero {
		return c.word(l.bits)
	}
	v := c.Input(term.Int{}, term.Ones(l.bits), term.Word(c.exampleBelow(c.Graph.Example(l.below).Big(), 64).Uint64()))
	*given = append(*given, c.assume(c.Below(v, l.below))...)
	return v
}

func (c *check) exceeds(v term.Value, l limit) term.Value {
	if l.below == term.Zero {
		return c.Not(c.Less(v, c.Const(term.Pow2(l.bits))))
	}
	return c.Not(c.Less(v, l.below))
}

// A run is two slices, whose first done elements are within their limits. The vector after those, if there is
// one, has some element that is not.
type run struct {
	a, b  []term.Value
	done  int
	given [][]term.Value // for each of the first done elements, and then for that vector
}

func (c *check) slices(vectors, good, width int, aLimit, bLimit limit) (r run) {
	r.done, r.given = good*width, make([][]term.Value, good*width+1)
	for i := range r.done {
		r.a, r.b = append(r.a, c.within(aLimit, &r.given[i])), append(r.b, c.within(bLimit, &r.given[i]))
	}
	outside, culprit := term.Zero, c.random.IntN(2*width)
	if good == 1 {
		culprit &^= 1 // in a, as b may not move
	}
	for i := range 2 * width * (vectors - good) {
		to, l, example := &r.a, aLimit, term.Int{}
		if i%2 == 1 {
			to, l = &r.b, bLimit
		}
		if i == culprit {
			example = term.Pow2(l.bits + c.random.IntN(64-l.bits))
		}
		v := c.Input(term.Int{}, term.Ones(64), example)
		if *to = append(*to, v); i < 2*width {
			outside = c.Or(outside, c.exceeds(v, l))
		}
	}
	if good < vectors {
		r.given[r.done] = c.assume(c.Holds(outside))
	}
	return r
}

// returnsDone proves that the routine returns r.done: if on this path it does not, no input can take the
// path. z3 finds comparisons easier in numbers, and understands masks only in bits.
func (c *check) returnsDone(result term.Value, r run) {
	if result == c.Int(r.done) {
		return
	}
	q := term.Question{Theory: term.Reals, Given: slices.Concat(slices.Concat(r.given...), c.path), Claims: []term.Value{c.Int(-1)}}
	if !c.Implies(q) {
		q.Theory = term.Bits
		c.implies("the count", result, q)
	}
	panic(finished{})
}

// A wordModulus is a modulus of k bits, and what a routine is given along with it.
type wordModulus struct {
	m, shift, reciprocal term.Value
	given                []term.Value
}

// wordModulus has a reciprocal for which reciprocal + offset = numerator/(m*2^scale), rounded down.
func (c *check) wordModulus(k, shift, scale int, numerator, offset term.Int, reciprocalBits int) wordModulus {
	example := term.Word(1<<(k-1) | c.exampleWord(k-1))
	m := c.Input(term.Pow2(k-1), term.Ones(k), example)
	quotient := new(big.Int).Div(numerator.Big(), new(big.Int).Lsh(example.Big(), uint(scale)))
	reciprocal := c.Input(term.Int{}, term.Ones(reciprocalBits), term.Word(quotient.Sub(quotient, offset.Big()).Uint64()))
	divisor := c.Scale(m, term.Pow2(scale))
	remainder := c.Sub(c.Const(numerator), c.Mul(c.Add(reciprocal, c.Const(offset)), divisor))
	return wordModulus{m, c.Int(shift), reciprocal, c.assume(remainder, c.Below(remainder, divisor))}
}

// anyModulus is any number of up to that many bits, with any reciprocal.
func (c *check) anyModulus(bits, shift int) wordModulus {
	return wordModulus{m: c.Input(term.Small(1), term.Ones(bits), term.Word(c.exampleWord(bits)|1)), shift: c.Int(shift), reciprocal: c.word(64)}
}

// mul50: z[i] = a[i]*b[i] mod m, while both are below m.
func mul50(c *check, _ int) {
	k := c.each("bits", 2, 50)
	m, bits := c.wordModulus(k, k-2, 0, term.Pow2(k+50), term.Int{}, 52), k
	if c.either("only the count") {
		m, bits = c.anyModulus(50, k-2), 50
	}
	c.wordProducts(m, 8, limit{bits, m.m}, limit{bits, m.m})
}

// mul32: z[i] = a[i]*b[i] mod m, while a[i] < 2^32 and b[i] < m.
func mul32(c *check, _ int) {
	k := c.each("bits", 1, 32)
	m, bits := c.wordModulus(k, 32-k, 32-k, term.Ones(64), term.Pow2(32), 32), k
	if c.either("only the count") {
		m, bits = c.anyModulus(32, 32-k), 32
	}
	c.wordProducts(m, 4, limit{bits: 32}, limit{bits, m.m})
}

// wordProducts also tries b as one vector that does not move. The rest of z stays as it was.
//
// There are two proofs. That of the count which the routine returns is for anyModulus, so that z3 is asked the
// same at every length. That of the products is for one length, and follows only the path with that count.
func (c *check) wordProducts(m wordModulus, width int, aLimit, bLimit limit) {
	good, bStep := c.each("good vectors", 0, 2), c.among("bStep", width, 0)
	r := c.slices(2, good, width, aLimit, bLimit)
	if bStep == 0 {
		if good == 1 { // b has been found good, so the fault must lie in a
			outside := term.Zero
			for _, v := range r.a[width:] {
				outside = c.Or(outside, c.exceeds(v, aLimit))
			}
			r.given[r.done] = c.assume(c.Holds(outside))
		}
		r.b = slices.Repeat(r.b[:width], 2)
	}
	a, b := c.reads("a", r.a...), c.reads("b", r.b[:width+bStep]...)
	before := c.Unknowns(len(r.a))
	z := c.updates("z", before...).MayBe(a)
	if bStep != 0 {
		z.MayBe(b)
	}
	result := c.call(z.At(0), a.At(0), b.At(0), c.Int(bStep), c.Int(len(r.a)), m.m, m.shift, m.reciprocal)
	if m.given == nil {
		c.returnsDone(result, r)
	}
	if m.given == nil || result != c.Int(r.done) {
		return
	}
	for i, v := range z.Words {
		if i >= r.done {
			c.sameWord("the rest", v, before[i])
			continue
		}
		given := r.given[i]
		if bStep == 0 && i >= width {
			given = slices.Concat(given, r.given[i-width])
		}
		c.isRemainder(c.Unsigned(v), c.Mul(r.a[i], r.b[i]), m, given)
	}
}

// isRemainder proves that z = p mod m. The routine has an estimate q of the quotient. First p - q*m is shown to
// lie in [0, 3m), which needs real products, and then z to be what that leaves below m.
func (c *check) isRemainder(z, p term.Value, m wordModulus, given []term.Value) {
	q := c.Cofactor(term.Of(z), c.Number([]term.Value{m.m}, 0), 1)[0]
	r, twice := c.Sub(p, c.Mul(q, m.m)), c.Add(m.m, m.m)
	bounds := []term.Value{r, c.Below(r, c.Add(twice, m.m))}
	c.implies("the estimate", q, term.Question{Theory: term.Reals, Given: slices.Concat(m.given, given), Claims: bounds})
	excess := c.Select(c.Less(r, m.m), term.Zero, c.Select(c.Less(r, twice), m.m, twice))

	// If the routine takes only the low digit of r, algebra shows that more surely than z3 does.
	start, free := z, []term.Value{q}
	for _, _, otherwise, ok := c.Branches(start); ok; _, _, otherwise, ok = c.Branches(start) {
		start = otherwise
	}
	if rest, left := c.Residue(term.Of(start).Minus(term.Of(r)), digitBits); left == nil && rest.Sign() == 0 && c.Fits(start, digitBits) {
		bounds, free = append(bounds, c.Same(c.Low(c.Sub(start, r), digitBits), term.Zero)...), append(free, start, r)
	}
	c.implies("the remainder", z, term.Question{
		Theory: term.Linear, Given: bounds, Claims: c.Same(z, c.Sub(r, excess)), Free: func(v term.Value) bool { return slices.Contains(free, v) },
	})
}

// dot calls a routine for inner products, and returns its sums and the products that it has to take.
func (c *check) dot(width, bits, words int) (sums *machine.Region, products []term.Value) {
	vectors := c.among("vectors", 1, 2, 3, 4096/width)
	good := vectors
	if vectors <= 3 {
		good = c.each("good vectors", 0, vectors)
	}
	r, sums := c.slices(vectors, good, width, limit{bits: bits}, limit{bits: bits}), c.writes("sums", words)
	c.returnsDone(c.call(sums.At(0), c.reads("a", r.a...).At(0), c.reads("b", r.b...).At(0), c.Int(len(r.a))), r)
	for i := range r.done {
		products = append(products, c.Mul(r.a[i], r.b[i]))
	}
	return sums, products
}

// dot52: sums[0] + sums[1]*2^52 is the sum of the a[i]*b[i], while both are below 2^52.
func dot52(c *check, _ int) {
	sums, products := c.dot(8, digitBits, 2)
	c.equal("the equation", term.Digits(c.digits(limbs(2), sums.Words), digitBits), term.Of(products...))
}

// dot32: sums[:4] add up to the sum of the a[i]*b[i] modulo 2^64, and sums[4:] to that of their high
// halves, while both are below 2^32.
func dot32(c *check, _ int) {
	sums, products := c.dot(4, 32, 8)
	var highHalves []term.Value
	for _, p := range products {
		highHalves = append(highHalves, c.High(p, 32))
	}
	c.congruent("the sum", term.Of(sums.Words[:4]...), term.Of(products...), 64)
	c.equal("the sum of the high halves", term.Of(c.digits(limbs(4), sums.Words[4:])...), term.Of(highHalves...))
}

// walk52: in a step, each place x < m < 2^52 becomes x*f/2^52 mod m, and its distance gains a jump. The low four bits
// of x choose the factor f < m, the jump, and a g with g*m = f mod 2^52. It stops after the first step
// that leaves a place with no bit of rare, and returns the steps left.
func walk52(c *check, _ int) {
	const walks, jumps = 32, 16
	var given []term.Value // isStep says again what it needs of these
	m, rare := c.Input(term.Small(1), term.Ones(digitBits), term.Word(c.exampleWord(digitBits)|1)), c.word(64)
	inverse := new(big.Int).ModInverse(c.Graph.Example(m).Big(), term.Pow2(64).Big()).Uint64()
	entries := slices.Concat(zeros(2*jumps), c.words(jumps, 64))
	for i := range jumps {
		entries[i] = c.within(limit{digitBits, m}, &given)
		entries[jumps+i] = c.Input(term.Int{}, term.Ones(64), term.Word(c.Graph.Example(entries[i]).Uint64()*inverse))
	}
	places, distances := make([]term.Value, walks), c.words(walks, 64)
	for i := range places {
		places[i] = c.within(limit{digitBits, m}, &given)
	}

	// A call with one step more computes the same nodes on the way, so each call is the witness for the next.
	table, oldPlaces, oldDistances := c.reads("table", entries...), places, distances
	stopped := 0 // after how many steps
	for steps, most := 1, c.each("steps", 1, 6); steps <= most; steps++ {
		newPlaces, newDistances := c.updates("places", places...), c.updates("distances", distances...)
		left := c.call(newPlaces.At(0), newDistances.At(0), table.At(0), m, rare, c.Int(steps))
		if stopped == 0 && steps > 1 && c.stopsAtRare(left, oldPlaces, rare) {
			stopped = steps - 1
		}
		if stopped > 0 {
			c.sameWord("the count", left, c.Int(steps-stopped))
			for i := range walks {
				c.sameWord("the place", newPlaces.Words[i], oldPlaces[i])
				c.sameWord("the distance", newDistances.Words[i], oldDistances[i])
			}
			continue
		}
		c.sameWord("the count", left, term.Zero)
		for i, x := range oldPlaces {
			pick := func(row int) term.Value { return c.Pick(c.Low(x, 4), entries[row*jumps:][:jumps], entries[row*jumps]) }
			c.congruent("the distance", term.Of(newDistances.Words[i]), term.Of(oldDistances[i], pick(2)), 64)
			c.isStep(c.Unsigned(newPlaces.Words[i]), x, pick(0), pick(1), m)
		}
		oldPlaces, oldDistances = newPlaces.Words, newDistances.Words
	}
}

// stopsAtRare reports whether the last step was left out, and proves that it was just if a place is rare.
func (c *check) stopsAtRare(left term.Value, places []term.Value, rare term.Value) bool {
	found := term.Zero
	for _, x := range places {
		found = c.Or(found, c.IsZero(c.And(x, rare)))
	}
	c.implies("the stop", left, term.Question{
		Theory: term.Bits, Given: c.path[max(len(c.path)-1, 0):], Claims: c.Same(left, found),
		Free: func(v term.Value) bool { return slices.Contains(places, v) },
	})
	return left == term.One
}

// isStep proves that z < m, and z*2^52 = x*f - q*m, plus m*2^52 if that is negative. x < m is given or was
// proved of the step before. With q = x*g, the precondition on g makes the low digits of x*f and q*m the same.
func (c *check) isStep(z, x, f, g, m term.Value) {
	low := func(v term.Value) term.Value { return c.Low(v, digitBits) }
	q := low(c.Mul(low(x), low(g)))
	xf, qm := c.Mul(low(x), f), c.Mul(q, m)
	want := c.Add(c.Sub(xf, qm), c.Select(c.Less(xf, qm), c.Scale(m, term.Pow2(digitBits)), term.Zero))
	c.implies("the step", z, term.Question{
		Theory: term.Linear, Given: c.assume(append(c.Same(low(xf), low(qm)), c.Below(x, m))...),
		Claims: append(c.Same(c.Scale(z, term.Pow2(digitBits)), want), c.Below(z, m)),
		Free:   func(v term.Value) bool { return v == x || v == f || v == q },
	})
}
