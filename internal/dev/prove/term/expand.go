package term

import "slices"

// A Term is a value times a weight. That of One is a constant.
type Term struct {
	Value  Value
	Weight Weight
}

// A Sum is the total of its terms.
type Sum []Term

// Digits returns the number that has those digits of that width, from the lowest up.
func Digits(words []Value, bits int) Sum {
	s := make(Sum, len(words))
	for i, v := range words {
		s[i] = Term{v, Weigh(1, i*bits)}
	}
	return s
}

// Of returns the sum of the values.
func Of(values ...Value) Sum { return Digits(values, 0) }

// Plus returns s + t.
func (s Sum) Plus(t Sum) Sum { return slices.Concat(s, t) }

// Minus returns s - t.
func (s Sum) Minus(t Sum) Sum { return s.Plus(t.Times(Weigh(-1, 0))) }

// Shl returns s * 2^k.
func (s Sum) Shl(k int) Sum { return s.Times(Weigh(1, k)) }

// Times returns s*w.
func (s Sum) Times(w Weight) Sum {
	scaled := make(Sum, len(s))
	for i, t := range s {
		scaled[i] = Term{t.Value, t.Weight.Mul(w)}
	}
	return scaled
}

// Product returns s*t, multiplied out.
func (g *Graph) Product(s, t Sum) Sum {
	all := make(Sum, 0, len(s)*len(t))
	for _, x := range s {
		for _, y := range t {
			all = append(all, Term{g.Mul(x.Value, y.Value), x.Weight.Mul(y.Weight)})
		}
	}
	return all
}

// Bounds returns the least and the greatest value that the intervals of its terms allow s.
func (g *Graph) Bounds(s Sum) (lo, hi Weight) {
	for _, t := range s {
		lo, hi = lo.Sub(g.most(t.Value, t.Weight.Neg())), hi.Add(g.most(t.Value, t.Weight))
	}
	return lo, hi
}

// most returns the greatest value that the interval of v allows w*v.
func (g *Graph) most(v Value, w Weight) Weight {
	if w.Sign() > 0 {
		return w.Mul(g.nodes[v].hi.Weight())
	}
	return w.Mul(g.nodes[v].lo.Weight())
}

// An Expansion says how far to expand a sum.
type Expansion struct {
	// Stop, if set, tells the values to keep as they are.
	Stop func(Value) bool
	// Given has the values of some nodes, for a proof by cases.
	Given map[Value]Int
	// Modulo, if not 0, drops the multiples of 2^Modulo.
	Modulo int
	// Lows is for a cut of e of which only h is in the sum. It replaces h with (e - w)/2^k, and keeps w.
	// So the result names the low part that the code threw away.
	Lows bool
	// Guess takes every open condition for false. The result is then only good for finding witnesses.
	Guess bool
}

// Expand replaces each value in s with its definition, newest first, until only inputs, products,
// operations on bits and parts of cuts are left. A word becomes e - 2^k*h, so where the code has
// added the carry h at the right place, h cancels.
//
// If it meets a choice that is not given, it returns only the two-valued node that would decide it.
func (g *Graph) Expand(s Sum, how Expansion) (leaves Sum, open Value) {
	q := g.startQueue(s)
	cancels := Zero // the upper part of the cut whose word was expanded last
	for v, w := range q.drain {
		n := &g.nodes[v]
		x, given := how.Given[v]
		switch {
		case how.Modulo != 0 && w.Twos() >= how.Modulo:
		case v == One:
			leaves = append(leaves, Term{v, w})
		case given:
			q.add(One, w.Mul(x.Weight()))
		case n.lo == n.hi:
			q.add(One, w.Mul(n.lo.Weight()))
		case how.Stop != nil && how.Stop(v):
			leaves = append(leaves, Term{v, w})
		case n.kind == sum:
			q.add(n.a, w)
			q.add(n.b, w)
		case n.kind == scaled:
			q.add(n.a, w.Mul(g.nodes[n.b].lo.Weight()))
		case n.kind == low:
			cancels = v - 1
			q.add(n.a, w)
			q.add(cancels, w.Neg().Shl(int(n.k)))
		case n.kind == high && how.Lows && v != cancels:
			q.add(n.a, w.Shl(-int(n.k)))
			leaves = append(leaves, Term{v + 1, w.Neg().Shl(-int(n.k))})
		case n.kind == choice:
			holds, known := g.decide(n.a, how.Given)
			if !known && !how.Guess {
				return nil, g.affine(n.a).base
			}
			if holds {
				q.add(n.b, w)
			} else {
				q.add(n.c, w)
			}
		default:
			leaves = append(leaves, Term{v, w})
		}
	}
	return leaves, Zero
}

func (g *Graph) decide(condition Value, given map[Value]Int) (holds, known bool) {
	f := g.affine(condition)
	x, known := given[f.base]
	if lo, hi := g.Interval(f.base); lo == hi {
		x, known = lo, true
	}
	return known && f.at(x).sign() != 0, known
}

// Collect adds up the terms of s that have one value, and those that are constant. It expands nothing.
func (g *Graph) Collect(s Sum) Sum {
	leaves, _ := g.Expand(s, Expansion{Stop: func(Value) bool { return true }})
	return leaves
}

// Residue returns the constant to which s is congruent modulo 2^k, or is equal if k is 0. If it
// cannot show that there is one, it returns the terms that stand in the way.
func (g *Graph) Residue(s Sum, k int) (r Weight, left Sum) {
	leaves, open := g.Expand(s, Expansion{Modulo: k})
	if open != Zero {
		return Weight{}, Of(open)
	}
	for _, t := range g.Settle(leaves) {
		if t.Value == One {
			r = t.Weight
		} else {
			left = append(left, t)
		}
	}
	if k != 0 {
		r = r.Mod(k)
	}
	return r, left
}
