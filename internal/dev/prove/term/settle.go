package term

// This file removes from an expanded sum the carries that cancel for a reason beyond algebra.

import (
	"fmt"
	"slices"
	"strings"
)

// Settle returns a sum that equals leaves, without the carries that it can show to be constant, or to
// be the same as bits of a mask.
func (g *Graph) Settle(leaves Sum) Sum {
	leaves = g.Collect(g.matchBits(leaves))
	const hopeless = 8 // no contract has so many carries that vary
	varying := 0
	for _, t := range slices.Backward(leaves) { // oldest first, as later bounds rest on earlier ones
		if g.IsHigh(t.Value) && g.TwoValued(t.Value) && varying < hopeless && !g.pin(t.Value) {
			varying++
		}
	}
	return g.Collect(leaves)
}

// matchBits is for carries that the code finds by arithmetic on masks. The sum then has each carry
// twice, with opposite weights: as the bit of a mask that was added to one digit, and as the upper part
// that was cut from the digit below. A bit with no such partner should be 0. z3 decides.
func (g *Graph) matchBits(leaves Sum) Sum {
	var equalities []Value
	var differences Sum
	for _, t := range leaves {
		if g.nodes[t.Value].kind != bit {
			continue
		}
		partner, opposite := Zero, t.Weight.Neg()
		if i := slices.IndexFunc(leaves, func(u Term) bool { return u.Weight == opposite && g.IsHigh(u.Value) }); i >= 0 {
			partner = leaves[i].Value
		}
		equalities = append(equalities, g.Same(t.Value, partner)...)
		differences = append(differences, Term{t.Value, t.Weight}, Term{partner, opposite})
	}
	if len(equalities) == 0 || !g.Implies(Question{Theory: Bits, Claims: equalities, Free: g.Compared}) {
		return leaves
	}
	return leaves.Minus(differences)
}

// pin tries to show that the two-valued h has only one value, and then narrows its interval to that.
func (g *Graph) pin(h Value) bool {
	switch n := &g.nodes[h]; {
	case n.varies:
	case g.staysBelow(Term{h, Weigh(1, 0)}, n.hi.Weight()):
		n.hi = n.lo
	case g.staysBelow(Term{h, Weigh(-1, 0)}, n.lo.Weight().Neg()):
		n.lo = n.hi
	default:
		n.varies = true
	}
	return !g.nodes[h].varies
}

// staysBelow reports whether it can show that t < limit. It substitutes back, as Expand does, but
// keeps the word w of each cut and replaces h with (e - w)/2^k. Words that were only passed along
// cancel, so that the intervals of the terms then give a far tighter bound than that of t.
func (g *Graph) staysBelow(t Term, limit Weight) bool {
	q := g.startQueue(nil)
	excess := limit.Neg() // the bound from the intervals of all terms, kept or queued, less the limit
	add := func(v Value, w Weight) {
		old := q.weights[v]
		q.add(v, w)
		excess = excess.Add(g.most(v, q.weights[v]).Sub(g.most(v, old)))
	}
	add(t.Value, t.Weight)
	var word Term // the last that was kept
	left := 4000  // terms, after which it gives up. The carry out of the longest unrolled square takes a third of that.
	for v, w := range q.drain {
		left--
		switch n := &g.nodes[v]; {
		case left == 0:
			return false
		case n.lo == n.hi:
			continue
		case n.kind == sum:
			add(n.a, w)
			add(n.b, w)
		case n.kind == scaled:
			add(n.a, w.Mul(g.nodes[n.b].lo.Weight()))
		case n.kind == low && g.nodes[v-1].lo == g.nodes[v-1].hi:
			add(n.a, w)
			add(v-1, w.Neg().Shl(int(n.k)))
		case n.kind == high:
			if word.Value != v+1 {
				word = Term{Value: v + 1}
			}
			share := w.Shl(-int(n.k))
			excess = excess.Add(g.most(v+1, word.Weight.Sub(share)).Sub(g.most(v+1, word.Weight)))
			add(n.a, share)
		default:
			word = Term{v, w}
			continue
		}
		if excess = excess.Sub(g.most(v, w)); excess.Sign() < 0 {
			return true
		}
	}
	return false
}

// Leftovers describes the terms of a sum that should have cancelled. Lost carries come first.
func (g *Graph) Leftovers(s Sum) string {
	const shown = 4
	s = slices.Clone(s)
	rank := func(t Term) int {
		if g.IsHigh(t.Value) {
			return int(t.Value) - len(g.nodes)
		}
		return len(g.nodes) - int(t.Value)
	}
	slices.SortFunc(s, func(a, b Term) int { return rank(a) - rank(b) })
	var parts []string
	for _, t := range s[:min(shown, len(s))] {
		parts = append(parts, fmt.Sprintf("%s, at bit %d", g.Describe(t.Value), t.Weight.Log2()))
	}
	if len(s) > shown {
		parts = append(parts, fmt.Sprintf("and %d more", len(s)-shown))
	}
	return strings.Join(parts, "; ")
}
