package whole

import (
	"maps"
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// These limits only keep a proof that is going to fail from taking long.
const maxCases, maxCarries = 4, 8

// A derivation gathers the facts about one result.
type derivation struct {
	*System
	result  *Number
	carries []*Number // that the facts mention
	done    int       // how many of those deriveCarries has seen
}

// derive relates z to other numbers.
func (s *System) derive(z *Number) {
	z.derivation = &derivation{System: s, result: z}
	z.derived = []Fact{z.derivation.byCases(z, nil)}
}

// deriveCarries does the same for each two-valued carry in that relation, if it has not yet. A borrow,
// say, turns out to be the sign of a difference.
func (d *derivation) deriveCarries() {
	for ; d.done < min(len(d.carries), maxCarries); d.done++ {
		if carry := d.carries[d.done]; d.g.TwoValued(carry.Words[0]) {
			d.result.derived = append(d.result.derived, d.byCases(carry, nil))
		}
	}
}

func (d *derivation) carry(v term.Value) *Number {
	n := d.System.carries[v]
	if n == nil {
		n = d.newNumber([]term.Value{v}, 0)
		n.isCarry, d.System.carries[v] = true, n
	}
	if !slices.Contains(d.carries, n) {
		d.carries = append(d.carries, n)
	}
	return n
}

// byCases returns a fact about n that holds where the conditions are as given.
func (d *derivation) byCases(n *Number, given map[term.Value]term.Int) Fact {
	leaves, open := d.g.Expand(n.Sum(), term.Expansion{Given: given, Lows: true, Stop: d.isWordOfAnother})
	if open == term.Zero {
		return d.relate(n, leaves)
	}
	if len(given) == maxCases || !d.g.TwoValued(open) {
		d.result.leftovers = append(d.result.leftovers, term.Of(open)...)
		return All()
	}
	var cases []Fact
	lo, hi := d.g.Interval(open)
	for _, x := range []term.Int{lo, hi} {
		further := map[term.Value]term.Int{open: x}
		maps.Copy(further, given)
		cases = append(cases, All(Equal(d.carry(open), constant(x.Weight())), d.byCases(n, further)))
	}
	return Any(cases...)
}

func (d *derivation) isWordOfAnother(v term.Value) bool {
	p, ok := d.places[v]
	return ok && p.number != d.result
}

// relate returns a fact about n, which equals the sum of the leaves.
func (d *derivation) relate(n *Number, leaves term.Sum) Fact {
	known := d.recognize(leaves)
	rest := d.g.Settle(leaves.Minus(d.Words(known)))
	for _, m := range known {
		if m.b != nil && m.b.modulus == m.a {
			rest = d.clearLowWords(rest, m.b, m.weight)
		}
	}
	var bounded term.Sum
	for _, t := range rest {
		if d.g.IsHigh(t.Value) && len(d.carries) < 2*maxCarries {
			known = known.Plus(constant(t.Weight).Times(d.carry(t.Value)))
		} else {
			bounded = append(bounded, t)
		}
		if n == d.result && t.Value != term.One {
			if !slices.ContainsFunc(n.leftovers[:min(len(n.leftovers), maxCarries)], func(u term.Term) bool { return u.Value == t.Value }) {
				n.leftovers = append(n.leftovers, t)
			}
		}
	}
	lo, hi := d.g.Bounds(bounded)
	return All(AtMost(known.Plus(constant(lo)), n), AtMost(n, known.Plus(constant(hi))))
}

// recognize guesses the polynomial in named numbers that the leaves come from. A wrong guess does no
// harm, since whatever it misses stays in the rest.
func (d *derivation) recognize(leaves term.Sum) (guess Expr) {
	seen := map[factors]bool{}
	for _, t := range leaves {
		x, y := d.places[t.Value], place{}
		weight := t.Weight
		if a, b, isProduct := d.g.Factors(t.Value); isProduct {
			if x, y = d.places[a], d.places[b]; y.number == nil {
				continue
			}
			if x.number == y.number && a != b { // a square has each such product twice
				weight = weight.Shl(-1)
			}
		}
		if x.number == nil || x.number == d.result || seen[factors{x.number, y.number}] {
			continue
		}
		seen[factors{x.number, y.number}], seen[factors{y.number, x.number}] = true, true
		guess = append(guess, monomial{multiply(x.number, y.number), weight.Shl(-x.shift - y.shift)})
	}
	return guess
}

// Words returns q as a sum of words and of their products.
func (s *System) Words(q Quantity) (all term.Sum) {
	for _, m := range q.expr() {
		words := term.Sum{{Value: term.One, Weight: m.weight}}
		for _, n := range []*Number{m.a, m.b} {
			if n != nil {
				words = s.g.Product(words, n.Sum())
			}
		}
		all = append(all, words...)
	}
	return all
}
