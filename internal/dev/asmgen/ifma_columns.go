package main

import (
	"maps"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file emits an unrolled long multiplication a*b in radix 2^52.
//
// The product of two digits has 104 bits, and IFMA adds either its low or its
// high 52 bits to a 64-bit lane. So no carry is passed at first. The halves are
// only sorted into columns, where column c has the weight 2^(52c):
//
//	column c = sum of low(a[i]*b[j])  over i+j = c
//	         + sum of high(a[i]*b[j]) over i+j = c-1
//
// A register holds eight adjacent columns. One instruction, a term, multiplies
// eight adjacent digits of a by one digit of b, and adds one half of each
// product to such a register. For the columns from c on, and the digit b[j]:
//
//	columns      c         c+1       ...  c+7
//	low halves   a[c-j]    a[c-j+1]  ...  a[c-j+7]  times b[j]
//	high halves  a[c-j-1]  a[c-j]    ...  a[c-j+6]  times b[j]
//
// The columns stay in their registers, and a slides past them. The work has two
// stages: terms lists the instructions that add anything, and columns emits them.

// A span is a half-open range of columns.
type span struct{ from, to int }

// vectors returns the number of registers that the columns fill.
func (s span) vectors() int { return ceilDiv(s.to-s.from, lanes) }

// A slider emits the code that fetches digits i to i+7 of a number. Digits
// outside the number, such as those at a negative i, are 0.
type slider func(i int) reg.VecVirtual

// slideByLoads slides over a number that has a vector of zeros on each side of
// it in memory.
func (g *gen) slideByLoads(p operand.Mem) slider {
	return func(i int) reg.VecVirtual { return g.loadVector(word(p, i)) }
}

// slideByShuffles slides over a number of size vectors, which it keeps in
// registers. It suits a number that was just stored, because a load that
// straddles two recent stores would stall.
func (g *gen) slideByShuffles(p operand.Mem, size int) slider {
	if size > maxHeldVectors {
		return g.slideByReloads(p, size)
	}
	zero := g.zeroVector()
	padded := []reg.VecVirtual{zero}
	for i := range size {
		padded = append(padded, g.loadVector(vector(p, i)))
	}
	padded = append(padded, zero)
	return func(i int) reg.VecVirtual {
		at, shift := (i+lanes)/lanes, (i+lanes)%lanes
		if shift == 0 {
			return padded[at]
		}
		return g.align(padded[at], padded[at+1], shift)
	}
}

// maxHeldVectors is the longest number that leaves enough registers for the columns.
const maxHeldVectors = 5

// slideByReloads slides over a longer number. It loads whole vectors again for each slice, which
// does not stall either.
func (g *gen) slideByReloads(p operand.Mem, size int) slider {
	padded := func(at int) reg.VecVirtual {
		if at < 1 || at > size {
			return g.zeroVector()
		}
		return g.loadVector(vector(p, at-1))
	}
	return func(i int) reg.VecVirtual {
		at, shift := (i+lanes)/lanes, (i+lanes)%lanes
		if shift == 0 {
			return padded(at)
		}
		return g.align(padded(at), padded(at+1), shift)
	}
}

// A longProduct describes a span of the columns of a*b.
type longProduct struct {
	span
	n         int // digits in each of a and b
	a         slider
	b         operand.Mem
	crossOnly bool // whether to count only the a[i]*b[j] with i > j
}

// A term is one IFMA instruction. It adds a half of a[i:i+8]*b[j] to columns.
type term struct {
	half   int // 0 for the low halves, 1 for the high
	i, j   int
	target int   // which register of columns, counted from the start of the span
	mask   uint8 // the lanes that take part
}

const allLanes = 1<<lanes - 1

// terms lists the instructions of p, in an order that needs few registers.
//
// Moving eight digits up in b and one register up in the columns leaves i as it
// was. So the digits b[j] with the same j mod 8, a phase, all meet the same
// slices of a, and each phase is finished before the next begins.
func (p longProduct) terms() []term {
	var terms []term
	for phase := range lanes {
		for half := range 2 {
			for j := phase; j < p.n; j += lanes {
				for target := range p.vectors() {
					if t, needed := p.term(half, j, target); needed {
						terms = append(terms, t)
					}
				}
			}
		}
	}
	return terms
}

// term returns the instruction that adds a half of the products by b[j] to the
// register target, and reports whether any of its lanes is needed.
func (p longProduct) term(half, j, target int) (t term, needed bool) {
	firstColumn := p.from + lanes*target
	t = term{half: half, i: firstColumn - j - half, j: j, target: target, mask: allLanes}
	for lane := range lanes {
		switch i := t.i + lane; {
		case i < 0 || i >= p.n || firstColumn+lane >= p.to:
			// The lane adds 0, or lies above the span. Neither calls for a mask.
		case p.crossOnly && i <= j:
			t.mask = allLanes << (lane + 1) // drops this lane and those below it
		default:
			needed = true
		}
	}
	return t, needed
}

// columns emits p and returns its columns, added to start unless that is nil.
func (g *gen) columns(p longProduct, start []reg.VecVirtual) []reg.VecVirtual {
	terms := p.terms()
	sums := g.newColumnSums(p.vectors(), terms, start)
	cache := g.newOperandCache(p)
	for _, t := range terms {
		a, b, mask := cache.fetch(t)
		g.multiplyAdd(t.half, b, a, sums[t.target].nextChain(), mask)
	}
	columns := make([]reg.VecVirtual, len(sums))
	for target, s := range sums {
		columns[target] = g.sum(s.chains)
	}
	return columns
}

// A columnSum is one register's worth of columns while it is being summed. A
// term must wait for the one before it in the same register, so the terms are
// dealt out among several registers, the chains, which are added up at the end.
type columnSum struct {
	chains    []reg.VecVirtual
	termsLeft int
}

// newColumnSums returns a sum for each of that many targets, with enough chains
// for its terms. The first chain of each is its entry of start, if there is one.
func (g *gen) newColumnSums(targets int, terms []term, start []reg.VecVirtual) []columnSum {
	sums := make([]columnSum, targets)
	for _, t := range terms {
		sums[t.target].termsLeft++
	}
	// IFMA takes four cycles, and two can start in each cycle. To keep eight in
	// flight, no chain may hold more than an eighth of all the terms. A chain
	// costs two instructions of its own, so it is not cut below three terms.
	const inFlight, shortestCut = 8, 3
	longest := max(len(terms)/inFlight, shortestCut)
	for target := range sums {
		s := &sums[target]
		if start != nil {
			s.chains = append(s.chains, start[target])
		}
		for len(s.chains) < max(1, ceilDiv(s.termsLeft, longest)) {
			s.chains = append(s.chains, g.zeroVector())
		}
	}
	return sums
}

// nextChain returns the chain whose turn it is to take a term.
func (s *columnSum) nextChain() reg.VecVirtual {
	s.termsLeft--
	return s.chains[s.termsLeft%len(s.chains)]
}

// An operandCache remembers which operands of a product are in registers. A
// register is free after its last use, so forgetting an operand frees one.
type operandCache struct {
	g       *gen
	product longProduct
	phase   int
	a, b    map[int]reg.VecVirtual // by a term's i and j
	masks   map[uint8]reg.Register
}

func (g *gen) newOperandCache(p longProduct) *operandCache {
	return &operandCache{
		g: g, product: p,
		a: map[int]reg.VecVirtual{}, b: map[int]reg.VecVirtual{}, masks: map[uint8]reg.Register{},
	}
}

// fetch returns the operands of t, and emits the loads of those that are not in
// registers. The mask is nil if every lane takes part.
func (c *operandCache) fetch(t term) (a, b reg.VecVirtual, mask reg.Register) {
	if phase := t.j % lanes; phase != c.phase {
		c.startPhase(phase)
	}
	if c.a[t.i] == nil {
		c.a[t.i] = c.product.a(t.i)
	}
	if c.b[t.j] == nil {
		c.b[t.j] = c.g.broadcast(word(c.product.b, t.j))
	}
	if t.mask != allLanes && c.masks[t.mask] == nil {
		c.masks[t.mask] = c.g.laneMask(t.mask)
	}
	return c.a[t.i], c.b[t.j], c.masks[t.mask]
}

// startPhase forgets the masks, and all slices of a but those with i = from-phase
// mod 8. These served the high halves of the last phase, and serve the low
// halves of this one.
func (c *operandCache) startPhase(phase int) {
	c.phase = phase
	clear(c.masks)
	maps.DeleteFunc(c.a, func(i int, _ reg.VecVirtual) bool { return (c.product.from-phase-i)%lanes != 0 })
}
