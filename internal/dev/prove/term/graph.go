// Package term holds the values that a routine computes, as exact integers that depend on its inputs.
//
// A Graph has a node for each value, made from older nodes. Each node knows an interval in which its
// value lies. Arithmetic never wraps. Where an instruction keeps only the low k bits of e, the graph
// makes a cut: a new integer h, and the word e - 2^k*h, of which it knows that it lies in [0, 2^k).
// Carries, high halves of products and shifts to the right are all such h.
//
// Three things can then be asked. Expand writes a sum of values in terms of older ones, so that
// whatever was only passed along cancels. Settle removes from the result the carries that can be
// shown to be constant. Implies hands a small part of the graph to z3.
package term

import (
	"fmt"

	"github.com/modarith/modarith/internal/dev/prove/z3"
)

// An Error is the reason why a proof cannot go on. It travels as a panic.
type Error string

func (e Error) Error() string { return string(e) }

// Failf ends the proof.
func Failf(format string, args ...any) { panic(Error(fmt.Sprintf(format, args...))) }

// A Value names a node. Newer nodes have greater numbers.
type Value int32

// The constants that every Graph starts with.
const (
	Zero Value = iota
	One
)

type kind uint8

const (
	constant kind = iota
	input
	sum     // a + b
	scaled  // a times the constant b
	product // a*b
	high    // a/2^k, rounded down; the next node is its low
	low     // a mod 2^k
	choice  // b if a is 1, and c if a is 0
	and     // of the words a and b, bit by bit, as are the next two
	or
	xor
	bit    // bit k of a
	isZero // 1 if a is 0, and otherwise 0
)

// A recipe says how a node is made. No two nodes have the same, except inputs.
type recipe struct {
	a, b, c Value
	kind    kind
	k       uint8
	_       [2]byte // without gaps, a map can hash it in one piece
}

type node struct {
	recipe
	line     int32
	compared bool // see MarkCompared
	varies   bool // pin has tried it in vain
	lo, hi   Int
}

// A Graph serves one goroutine.
type Graph struct {
	// Line is the line of assembly that new nodes are put down to.
	Line   int
	solver *z3.Solver

	nodes     []node
	made      map[recipe]Value
	constants map[Int]Value
	packed    map[Value][]Value // the bits of each result of Pack
	examples  map[Value]Int
	queue     queue
}

// New returns a Graph that asks that solver.
func New(solver *z3.Solver) *Graph {
	g := &Graph{solver: solver}
	g.Reset()
	return g
}

// Reset forgets every node, and keeps the memory.
func (g *Graph) Reset() {
	g.made, g.constants = make(map[recipe]Value, len(g.made)), map[Int]Value{}
	g.packed, g.examples = map[Value][]Value{}, make(map[Value]Int, len(g.examples))
	g.nodes, g.Line = g.nodes[:0], 0
	g.queue.clear()
	g.Const(Small(0))
	g.Const(Small(1))
}

func (g *Graph) newNode(r recipe, lo, hi Int) Value {
	if lo.bitLen() > maxBits || hi.bitLen() > maxBits {
		Failf("a value is too long for the prover")
	}
	g.nodes = append(g.nodes, node{recipe: r, line: int32(g.Line), lo: lo, hi: hi})
	return Value(len(g.nodes) - 1)
}

// intern returns the node with that recipe, which is new if there was none.
func (g *Graph) intern(r recipe, lo, hi Int) Value {
	v, ok := g.made[r]
	if !ok {
		v = g.newNode(r, lo, hi)
		g.made[r] = v
	}
	return v
}

// Const returns the constant x.
func (g *Graph) Const(x Int) Value {
	v, ok := g.constants[x]
	if !ok {
		v = g.newNode(recipe{kind: constant}, x, x)
		g.constants[x] = v
	}
	return v
}

// Int returns the constant x.
func (g *Graph) Int(x int) Value { return g.Const(Small(x)) }

// Input returns a value of which nothing is known but its interval. The example is one that it can have.
func (g *Graph) Input(lo, hi, example Int) Value {
	if example.less(lo) || hi.less(example) {
		Failf("no input is known that meets the precondition: %v is outside [%v, %v]", example.Big(), lo.Big(), hi.Big())
	}
	v := g.newNode(recipe{kind: input}, lo, hi)
	g.examples[v] = example
	return v
}

// Unknown returns a word that may hold anything.
func (g *Graph) Unknown() Value {
	return g.Input(Int{}, Ones(64), Word(uint64(len(g.nodes))*0x9e3779b97f4a7c15))
}

// Constant returns the value of v, if v is a constant.
func (g *Graph) Constant(v Value) (x Int, ok bool) { return g.nodes[v].lo, g.nodes[v].kind == constant }

// Interval returns the least and the greatest value that v might have.
func (g *Graph) Interval(v Value) (lo, hi Int) { return g.nodes[v].lo, g.nodes[v].hi }

// Fits reports whether v is known to lie in [0, 2^k).
func (g *Graph) Fits(v Value, k int) bool {
	return g.nodes[v].lo.sign() >= 0 && g.nodes[v].hi.bitLen() <= k
}

// TwoValued reports whether the interval of v holds just two numbers.
func (g *Graph) TwoValued(v Value) bool { return g.nodes[v].hi.sub(g.nodes[v].lo) == Small(1) }

// IsHigh reports whether v is the upper part of a cut.
func (g *Graph) IsHigh(v Value) bool { return g.nodes[v].kind == high }

// IsCut reports whether v is either part of a cut.
func (g *Graph) IsCut(v Value) bool { return g.nodes[v].kind == high || g.nodes[v].kind == low }

// Factors returns those of v, if it is a product.
func (g *Graph) Factors(v Value) (a, b Value, ok bool) {
	return g.nodes[v].a, g.nodes[v].b, g.nodes[v].kind == product
}

// Describe says what v is, and where it comes from.
func (g *Graph) Describe(v Value) string {
	what := map[kind]string{constant: "a constant", input: "an input", product: "a product", high: "a carry or high part", low: "a low part"}[g.nodes[v].kind]
	if what == "" {
		what = "a value"
	}
	if line := g.nodes[v].line; line != 0 {
		return fmt.Sprintf("%s from line %d", what, line)
	}
	return what
}

// An affine is slope*base + offset. A constant has the base Zero and the slope 0.
type affine struct {
	base          Value
	slope, offset Int
}

func (g *Graph) affine(v Value) affine {
	f, n := affine{base: v, slope: Small(1)}, &g.nodes[v]
	if n.kind == constant {
		return affine{offset: n.lo}
	}
	if n.kind == sum && g.nodes[n.b].kind == constant {
		f.base, f.offset, n = n.a, g.nodes[n.b].lo, &g.nodes[n.a]
	}
	if n.kind == scaled {
		f.base, f.slope = n.a, g.nodes[n.b].lo
	}
	return f
}

func (f affine) at(x Int) Int { return f.slope.mul(x).add(f.offset) }

// build undoes affine.
func (g *Graph) build(f affine) Value {
	if f.slope.sign() == 0 {
		return g.Const(f.offset)
	}
	v := f.base
	if f.slope != Small(1) {
		lo, hi := ordered(g.nodes[v].lo.mul(f.slope), g.nodes[v].hi.mul(f.slope))
		v = g.intern(recipe{kind: scaled, a: v, b: g.Const(f.slope)}, lo, hi)
	}
	if f.offset.sign() != 0 {
		v = g.intern(recipe{kind: sum, a: v, b: g.Const(f.offset)}, g.nodes[v].lo.add(f.offset), g.nodes[v].hi.add(f.offset))
	}
	return v
}

// Add returns a + b.
func (g *Graph) Add(a, b Value) Value {
	if a, b = min(a, b), max(a, b); a == Zero {
		return b
	}
	if x, y := g.affine(a), g.affine(b); x.base == y.base || x.base == Zero || y.base == Zero {
		return g.build(affine{max(x.base, y.base), x.slope.add(y.slope), x.offset.add(y.offset)})
	}
	return g.intern(recipe{kind: sum, a: a, b: b}, g.nodes[a].lo.add(g.nodes[b].lo), g.nodes[a].hi.add(g.nodes[b].hi))
}

// Scale returns v*by.
func (g *Graph) Scale(v Value, by Int) Value {
	f := g.affine(v)
	return g.build(affine{f.base, f.slope.mul(by), f.offset.mul(by)})
}

// Neg returns -v.
func (g *Graph) Neg(v Value) Value { return g.Scale(v, Small(-1)) }

// Sub returns a - b.
func (g *Graph) Sub(a, b Value) Value { return g.Add(a, g.Neg(b)) }

// Mul returns a*b. Constant factors and addends are multiplied out, so that (2x)*y is 2(x*y).
func (g *Graph) Mul(a, b Value) Value {
	if v, ok := g.made[recipe{kind: product, a: min(a, b), b: max(a, b)}]; ok {
		return v
	}
	x, y := g.affine(a), g.affine(b)
	switch {
	case x.base == Zero:
		return g.Scale(b, x.offset)
	case y.base == Zero:
		return g.Scale(a, y.offset)
	case x.base != a:
		return g.Add(g.Scale(g.Mul(x.base, b), x.slope), g.Scale(b, x.offset))
	case y.base != b:
		return g.Mul(b, a)
	}
	m, n := &g.nodes[a], &g.nodes[b]
	lo, hi := m.lo.mul(n.lo), m.hi.mul(n.hi)
	if m.lo.sign() < 0 || n.lo.sign() < 0 {
		lo, hi = ordered(lo, hi)
		crossLo, crossHi := ordered(m.lo.mul(n.hi), m.hi.mul(n.lo))
		lo, hi = hull(lo, hi, crossLo, crossHi)
	}
	return g.intern(recipe{kind: product, a: min(a, b), b: max(a, b)}, lo, hi)
}
