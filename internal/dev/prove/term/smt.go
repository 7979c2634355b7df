package term

// This file writes a part of the graph in SMT-LIB, for z3.

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/modarith/modarith/internal/dev/prove/z3"
)

// A Theory is a way to write nodes. Each leaves something out, and so allows more than the routine can do.
type Theory int

const (
	// Bits knows everything but products.
	Bits Theory = iota
	// Linear has integers. Of a product it knows only bounds, and of operations on bits, intervals.
	Linear
	// Reals knows products, but not that values are whole, unless they are two-valued.
	Reals
)

var (
	bitTactic  = z3.Tactic{Text: "(then simplify bit-blast sat)"}
	realTactic = z3.Tactic{Text: "qfnra-nlsat", Afresh: true}
	// This is z3's older solver for arithmetic. Its newer one can take half a minute where this takes 0.01 s.
	linearTactic = z3.Tactic{Text: "(then simplify (using-params smt :arith.solver 2))", Afresh: true}
)

// A Question asks whether all the Claims are at least 0 whenever all that is Given is.
type Question struct {
	Theory        Theory
	Given, Claims []Value
	// Free, if set, tells the nodes of which z3 learns only the interval.
	Free func(Value) bool
}

// Holds returns a value that is at least 0 just if the condition holds.
func (g *Graph) Holds(condition Value) Value { return g.Sub(condition, One) }

// Below returns a value that is at least 0 just if a < b.
func (g *Graph) Below(a, b Value) Value { return g.Sub(g.Sub(b, a), One) }

// Same returns values that are all at least 0 just if a = b.
func (g *Graph) Same(a, b Value) []Value {
	if a == b {
		return nil
	}
	return []Value{g.Holds(g.Equal(a, b))}
}

// Impossible is that of the graph's solver.
func (g *Graph) Impossible(assertions string, tactic z3.Tactic) bool {
	impossible, err := g.solver.Impossible(assertions, tactic)
	if err != nil {
		Failf("%v", err)
	}
	return impossible
}

// Implies reports whether z3 shows that the answer to q is yes.
func (g *Graph) Implies(q Question) bool {
	if len(q.Claims) == 0 {
		return true
	}
	p := printer{Graph: g, Question: q, names: map[Value]string{}}
	for _, v := range append(q.Given[:len(q.Given):len(q.Given)], q.Claims...) {
		p.visit(v)
	}
	define, tactic := p.defineNumber, linearTactic
	isNatural := func(v Value) string { return "(>= " + p.names[v] + " 0)" }
	isNegative := func(v Value) string { return "(<= " + p.names[v] + " (- 1))" }
	switch q.Theory {
	case Bits:
		define, isNegative, tactic = p.defineBits, p.hasSignBit, bitTactic
		isNatural = func(v Value) string { return "(not " + p.hasSignBit(v) + ")" }
	case Reals:
		if slices.ContainsFunc(p.order, func(v Value) bool { return g.nodes[v].kind == product }) {
			tactic = realTactic
		}
	}
	for _, v := range p.order {
		define(v)
	}
	for _, v := range q.Given {
		p.assert("%s", isNatural(v))
	}
	var refutations []string
	for _, v := range q.Claims {
		refutations = append(refutations, isNegative(v))
	}
	p.assert("(or %s)", strings.Join(refutations, " "))
	body := "(and " + strings.Join(p.facts, "\n") + ")"
	return g.Impossible(p.declarations.String()+"(assert "+p.bindings.String()+body+strings.Repeat(")", p.depth+1)+"\n", tactic)
}

type printer struct {
	*Graph
	Question
	names map[Value]string // by order of appearance, so that questions of one shape have one text
	order []Value

	// Definitions are nested lets. With define-fun, z3 takes longer to read a question than to answer it.
	declarations, bindings strings.Builder
	depth                  int
	facts                  []string
}

func (p *printer) declare(v Value, sort string) {
	p.declarations.WriteString("(declare-const " + p.names[v] + " " + sort + ")\n")
}

func (p *printer) define(v Value, as string) {
	p.bindings.WriteString("(let ((" + p.names[v] + " " + as + "))\n")
	p.depth++
}

func (p *printer) assert(format string, args ...any) {
	p.facts = append(p.facts, fmt.Sprintf(format, args...))
}

func (p *printer) isFree(v Value) bool {
	switch p.nodes[v].kind {
	case constant:
		return false
	case input:
		return true
	case product:
		if p.Theory == Bits {
			return true
		}
	case and, or, xor, bit:
		if p.Theory != Bits {
			return true
		}
	}
	return p.Free != nil && p.Free(v)
}

func (p *printer) visit(v Value) {
	if _, seen := p.names[v]; seen {
		return
	}
	n := &p.nodes[v]
	switch {
	case n.kind == constant || p.isFree(v):
	case n.kind == low:
		p.visit(v - 1)
		p.visit(n.a)
	default:
		for _, operand := range []Value{n.a, n.b, n.c} {
			p.visit(operand)
		}
	}
	p.names[v] = "v" + strconv.Itoa(len(p.order))
	p.order = append(p.order, v)
}

// Numeral writes x as an integer or a real.
func Numeral(x *big.Int) string {
	if x.Sign() < 0 {
		return "(- " + x.String()[1:] + ")"
	}
	return x.String()
}

func (p *printer) sort() string {
	if p.Theory == Reals {
		return "Real"
	}
	return "Int"
}

func (p *printer) numeral(x Int) string {
	if p.Theory == Reals {
		return "(to_real " + Numeral(x.Big()) + ")"
	}
	return Numeral(x.Big())
}

func (p *printer) declareNumber(v Value) {
	name, lo, hi := p.names[v], Numeral(p.nodes[v].lo.Big()), Numeral(p.nodes[v].hi.Big())
	p.declare(v, p.sort())
	p.assert("(<= %s %s %s)", lo, name, hi)
	if p.Theory == Reals && p.TwoValued(v) {
		p.assert("(or (= %s %s) (= %[1]s %[3]s))", name, lo, hi)
	}
}

func (p *printer) defineNumber(v Value) {
	n := &p.nodes[v]
	a, b := p.names[n.a], p.names[n.b]
	remainder := func(h Value) string { return fmt.Sprintf("(- %s (* %v %s))", a, Pow2(int(n.k)).Big(), p.names[h]) }
	switch {
	case n.kind == constant:
		p.names[v] = p.numeral(n.lo)
	case p.isFree(v):
		p.declareNumber(v)
	case n.kind == product && p.Theory == Linear:
		p.declareNumber(v)
		if x, y := &p.nodes[n.a], &p.nodes[n.b]; x.lo.sign() >= 0 && y.lo.sign() >= 0 {
			p.assert("(<= %s (* %v %s)) (<= %[1]s (* %[4]v %[5]s))", p.names[v], x.hi.Big(), b, y.hi.Big(), a)
		}
	case n.kind == sum:
		p.define(v, "(+ "+a+" "+b+")")
	case n.kind == scaled, n.kind == product:
		p.define(v, "(* "+b+" "+a+")")
	case n.kind == high:
		p.declareNumber(v)
		p.assert("(<= 0 %s %v)", remainder(v), Ones(int(n.k)).Big())
	case n.kind == low:
		p.define(v, remainder(v-1))
	case n.kind == choice:
		p.define(v, "(ite (= "+a+" 0) "+p.names[n.c]+" "+b+")")
	case n.kind == isZero:
		p.define(v, "(ite (= "+a+" 0) "+p.numeral(Small(1))+" "+p.numeral(Int{})+")")
	}
}
