package whole

// This file finds the numbers that a routine computes on the way, and of which a contract says only that
// they exist. It reads them off the products in a later result. Nothing here need be trusted, as
// the contract is then proved for what was found.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// partners returns a term for each product in the expansion of z that partner accepts, by rising weight.
func (s *System) partners(z term.Sum, partner func(a, b term.Value) (term.Value, bool)) (found term.Sum) {
	leaves, _ := s.g.Expand(z, term.Expansion{Lows: true, Guess: true})
	for _, t := range leaves {
		if a, b, isProduct := s.g.Factors(t.Value); isProduct {
			if v, ok := partner(a, b); ok {
				found = append(found, term.Term{Value: v, Weight: t.Weight})
			}
		}
	}
	slices.SortFunc(found, func(a, b term.Term) int { return a.Weight.Log2() - b.Weight.Log2() })
	return found
}

// cofactors returns the sum by which the word is multiplied in z.
func (s *System) cofactors(z term.Sum, word term.Value) term.Sum {
	return s.partners(z, func(a, b term.Value) (term.Value, bool) { return a ^ b ^ word, a == word || b == word })
}

// Cofactor returns the digits of the number by which y was multiplied to give z.
func (s *System) Cofactor(z term.Sum, y *Number, digits int) []term.Value {
	return s.values(s.cofactors(z, y.Words[len(y.Words)-1]), digits, z)
}

// Root returns the digits of the number that was squared to give z.
func (s *System) Root(z term.Sum, digits int) []term.Value {
	return s.values(s.partners(z, func(a, b term.Value) (term.Value, bool) { return a, a == b }), digits, z)
}

func (s *System) values(found term.Sum, digits int, z term.Sum) (words []term.Value) {
	if len(found) != digits {
		leaves, _ := s.g.Expand(z, term.Expansion{Lows: true, Guess: true})
		leaves = slices.DeleteFunc(leaves, func(t term.Term) bool { return t.Value == term.One })
		term.Failf("a factor should have %d digits, and has %d; the result is made of: %s", digits, len(found), s.g.Leftovers(s.g.Settle(leaves)))
	}
	for _, t := range found {
		words = append(words, t.Value)
	}
	return words
}
