package whole

// This file writes facts in SMT-LIB. A product of two numbers is a variable of its own, of which z3
// learns only linear bounds, so that every question is one of linear arithmetic.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/z3"
)

type printer struct {
	names   map[factors]string // by order of appearance, so that questions of one shape have one text
	numbers []*Number
	text    strings.Builder
}

// follows reports whether the claim follows from the derived facts, and from what is known of their numbers.
func (s *System) follows(claim Fact, derived []Fact) bool {
	p := &printer{names: map[factors]string{}}
	p.assert(p.negation(claim))
	for _, f := range derived {
		p.assert(p.fact(f))
	}
	mentioned := slices.Clone(p.numbers)
	for _, n := range mentioned {
		for _, f := range s.facts[n] {
			if f.each(func(n *Number) bool { return slices.Contains(mentioned, n) }) {
				p.assert(p.fact(f))
			}
		}
	}
	return s.g.Impossible(p.text.String(), z3.Tactic{Text: "(then simplify smt)"})
}

func (p *printer) assert(fact string) { p.text.WriteString("(assert " + fact + ")\n") }

// variable declares a number or a product when it first appears.
func (p *printer) variable(f factors) string {
	if name, ok := p.names[f]; ok {
		return name
	}
	name, sort := fmt.Sprint("n", len(p.names)), "Real"
	if p.names[f] = name; f.b == nil && f.a.isCarry {
		sort, p.names[f] = "Int", "(to_real "+name+")"
	}
	p.text.WriteString("(declare-const " + name + " " + sort + ")\n")
	switch self := (Expr{{f, term.Weigh(1, 0)}}); {
	case f.b == nil:
		p.numbers = append(p.numbers, f.a)
		p.assert(p.fact(All(AtMost(constant(f.a.min), self), AtMost(self, constant(f.a.max)))))
	case f.a.min.Sign() >= 0 && f.b.min.Sign() >= 0:
		p.assert(p.fact(All(AtMost(Const(0), self), AtMost(self, f.a.Times(constant(f.b.max))), AtMost(self, f.b.Times(constant(f.a.max))))))
	}
	return p.names[f]
}

// atLeastZero scales e so that its weights are whole.
func (p *printer) atLeastZero(e Expr) string {
	e = slices.DeleteFunc(slices.Clone(e), func(m monomial) bool { return m.weight.Sign() == 0 })
	scale, terms := 0, []string{"0.0"}
	for _, m := range e {
		scale = max(scale, -m.weight.Twos())
	}
	for _, m := range e {
		weight := term.Numeral(m.weight.Shl(scale).Floor())
		if m.a != nil {
			weight = "(* " + weight + " " + p.variable(m.factors) + ")"
		}
		terms = append(terms, weight)
	}
	return "(<= 0.0 (+ " + strings.Join(terms, " ") + "))"
}

func (p *printer) fact(f Fact) string {
	if f.atLeastZero != nil {
		return p.atLeastZero(f.atLeastZero)
	}
	return joined(f.needsAll, f.parts, p.fact)
}

// negation uses that a whole number below 0 is at most -1.
func (p *printer) negation(f Fact) string {
	if f.atLeastZero == nil {
		return joined(!f.needsAll, f.parts, p.negation)
	}
	if slices.ContainsFunc(f.atLeastZero, func(m monomial) bool { return m.weight.Sign() != 0 && m.weight.Twos() < 0 }) {
		term.Failf("a claim has a fraction")
	}
	return p.atLeastZero(Const(-1).Minus(f.atLeastZero))
}

func joined(needsAll bool, parts []Fact, write func(Fact) string) string {
	text := "(or false"
	if needsAll {
		text = "(and true"
	}
	for _, part := range parts {
		text += " " + write(part)
	}
	return text + ")"
}
