// Package whole reasons about the long numbers that a routine reads and writes.
//
// It works in two steps. First it expands a result word by word, and finds the polynomial in other
// numbers that it equals, but for a few carries and a bounded rest. That is a handful of facts about a
// handful of numbers, whatever their length. Ensure then asks z3 whether a claim follows from those.
package whole

import (
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// A Number is the sum of its words, each Bits above the one before.
type Number struct {
	Expr  // the number itself, for formulas
	Words []term.Value
	Bits  int

	age      int
	min, max term.Weight
	// isCarry is set for a carry, and for a word with two values. z3 is told that those are whole, which for
	// long numbers would only slow it.
	isCarry bool

	inverse   *Number // of a modulus: see SetInverse
	precision int
	modulus   *Number // of a quotient: see SetModulus

	derivation *derivation
	derived    []Fact
	leftovers  term.Sum // what derive could not explain, for a report
}

// Sum returns the number as a sum of words.
func (n *Number) Sum() term.Sum { return term.Digits(n.Words, n.Bits) }

// A place is where a word stands in a number.
type place struct {
	number *Number
	shift  int
}

// A System holds the numbers of one proof, and what is known of them.
type System struct {
	g       *term.Graph
	places  map[term.Value]place // of each word, in the first number that had it
	carries map[term.Value]*Number
	facts   map[*Number][]Fact // each is filed under its newest number
	count   int
}

// New returns a System for the values of g.
func New(g *term.Graph) *System {
	return &System{g: g, places: map[term.Value]place{}, carries: map[term.Value]*Number{}, facts: map[*Number][]Fact{}}
}

func (s *System) newNumber(words []term.Value, bits int) *Number {
	s.count++
	n := &Number{Words: slices.Clone(words), Bits: bits, age: s.count}
	n.Expr = Expr{{factors{a: n}, term.Weigh(1, 0)}}
	n.isCarry = len(words) == 1 && s.g.TwoValued(words[0])
	n.min, n.max = s.g.Bounds(n.Sum())
	return n
}

// Number names a number, unless it has a name. From now on, the derivation of any other stops at its words.
func (s *System) Number(words []term.Value, bits int) *Number {
	if n := s.places[words[0]].number; n != nil && n.Bits == bits && slices.Equal(n.Words, words) {
		return n
	}
	n := s.newNumber(words, bits)
	for i, v := range words {
		_, isConstant := s.g.Constant(v)
		if _, taken := s.places[v]; !taken && !isConstant {
			s.places[v] = place{n, i * bits}
		}
	}
	return n
}

// Example returns the value of q in the graph's example.
func (s *System) Example(q Quantity) *big.Int {
	return q.expr().evaluate(func(n *Number, _ int) term.Weight { return s.g.Total(n.Sum()) }).Floor()
}

// Most returns a bound on q from above. q has no product of numbers that may be negative.
func (s *System) Most(q Quantity) term.Weight {
	return q.expr().evaluate(func(n *Number, sign int) term.Weight {
		if sign > 0 {
			return n.max
		}
		return n.min
	})
}

func (s *System) holdsInExample(f Fact) bool {
	switch {
	case f.atLeastZero != nil:
		return s.Example(f.atLeastZero).Sign() >= 0
	case f.needsAll:
		return !slices.ContainsFunc(f.parts, func(part Fact) bool { return !s.holdsInExample(part) })
	}
	return slices.ContainsFunc(f.parts, s.holdsInExample)
}

// Require adds a precondition. From preconditions that nothing meets anything would follow, so the
// example must meet them all.
func (s *System) Require(f Fact) {
	if !s.holdsInExample(f) {
		term.Failf("no input is known that meets the precondition")
	}
	s.file(f)
}

// RequireBelow adds the precondition n < bound, which is linear, and uses it to bound products of n.
func (s *System) RequireBelow(n *Number, bound Quantity) {
	s.Require(Less(n, bound))
	s.lower(n, bound)
}

// Ensure proves a claim about z.
func (s *System) Ensure(z *Number, what string, claim Fact) {
	if z.derived == nil {
		s.derive(z)
	}
	if s.follows(claim, z.derived) {
		return
	}
	if z.derivation != nil {
		z.derivation.deriveCarries()
	}
	switch {
	case s.follows(claim, z.derived):
	case len(z.leftovers) > 0:
		term.Failf("%s is not proved; left over: %s", what, s.g.Leftovers(z.leftovers))
	default:
		term.Failf("%s is not proved, although nothing is left over of the words", what)
	}
}

// EnsureBelow proves that z < bound, which is linear, and keeps that for the proofs about later results.
func (s *System) EnsureBelow(z *Number, bound Quantity) {
	s.Ensure(z, "the bound", Less(z, bound))
	s.file(Less(z, bound))
	s.lower(z, bound)
}

// EitherBelow is EnsureBelow for a z of which the caller has proved that it is a or b.
func (s *System) EitherBelow(z, a, b *Number, bound Quantity) {
	z.derived = []Fact{Any(Equal(z, a), Equal(z, b))}
	s.EnsureBelow(z, bound)
}

func (s *System) lower(n *Number, bound Quantity) {
	if most := s.Most(bound.expr().Minus(Const(1))); most.Less(n.max) {
		n.max = most
	}
}

func (s *System) file(f Fact) {
	var newest *Number
	for n := range f.numbers {
		if newest == nil || n.age > newest.age {
			newest = n
		}
	}
	s.facts[newest] = append(s.facts[newest], f)
}
