package term

// This file is choices, comparisons and the operations on bits. A condition is a value that is 0 or 1.

import "slices"

// Not returns the opposite condition.
func (g *Graph) Not(condition Value) Value { return g.Sub(One, condition) }

// Less returns the condition a < b. It is the sign of the difference, and so the upper part of a cut.
func (g *Graph) Less(a, b Value) Value {
	difference := g.Sub(a, b)
	lo, hi := g.Interval(difference)
	return g.Neg(g.High(difference, max(lo.bitLen(), hi.bitLen(), 1)))
}

// IsZero returns the condition v = 0.
func (g *Graph) IsZero(v Value) Value {
	f := g.affine(v)
	if f.base == Zero {
		return g.Const(truth(f.offset.sign() == 0))
	}
	root := f.offset.neg().div(f.slope)
	switch lo, hi := g.Interval(f.base); {
	case f.at(root).sign() != 0 || root.less(lo) || hi.less(root):
		return Zero
	case g.TwoValued(f.base):
		return g.through(f, func(x Int) Int { return truth(x.sign() == 0) })
	}
	return g.intern(recipe{kind: isZero, a: g.Sub(f.base, g.Const(root))}, Int{}, Small(1))
}

// Equal returns the condition a = b.
func (g *Graph) Equal(a, b Value) Value { return g.IsZero(g.Sub(a, b)) }

// Select returns a if the condition holds, and otherwise b.
func (g *Graph) Select(condition, a, b Value) Value {
	x, y, n := g.affine(a), g.affine(b), g.nodes[a].recipe
	switch {
	case !g.Fits(condition, 1):
		Failf("a condition may be neither 0 nor 1")
	case condition == One:
		return a
	case condition == Zero:
		return b
	case x.base == y.base && x.slope == y.slope:
		return g.Add(b, g.Scale(condition, x.offset.sub(y.offset)))
	case n.kind == sum && n.a == b:
		return g.Add(b, g.Select(condition, n.b, Zero))
	case n.kind == sum && n.b == b:
		return g.Add(b, g.Select(condition, n.a, Zero))
	}
	lo, hi := hull(g.nodes[a].lo, g.nodes[a].hi, g.nodes[b].lo, g.nodes[b].hi)
	return g.intern(recipe{kind: choice, a: condition, b: a, c: b}, lo, hi)
}

// Pick returns entries[index], or otherwise if there is no such entry.
func (g *Graph) Pick(index Value, entries []Value, otherwise Value) Value {
	for i, entry := range entries {
		otherwise = g.Select(g.Equal(index, g.Int(i)), entry, otherwise)
	}
	return otherwise
}

// Branches undoes Select, if v is a choice.
func (g *Graph) Branches(v Value) (condition, a, b Value, ok bool) {
	n := &g.nodes[v]
	return n.a, n.b, n.c, n.kind == choice
}

// Pack returns the number that has those conditions as its bits, from the lowest up.
func (g *Graph) Pack(conditions []Value) (v Value) {
	for i, condition := range conditions {
		v = g.Join(v, condition, i)
	}
	g.packed[v] = slices.Clone(conditions)
	return v
}

// Bit returns bit i of the word v.
func (g *Graph) Bit(v Value, i int) Value {
	v = g.Unsigned(v)
	if x, ok := g.Constant(v); ok {
		return g.Const(x.shr(i).and(Small(1)))
	}
	if bits := g.packed[v]; i < len(bits) {
		return bits[i]
	}
	if g.Fits(v, i) {
		return Zero
	}
	return g.intern(recipe{kind: bit, a: v, k: uint8(i)}, Int{}, Small(1))
}

// Complement returns the word v with every bit flipped.
func (g *Graph) Complement(v Value) Value { return g.Sub(g.Const(Ones(64)), v) }

// And returns a & b, on words.
func (g *Graph) And(a, b Value) Value { return g.bitwise(and, a, b) }

// Or returns a | b, on words.
func (g *Graph) Or(a, b Value) Value { return g.bitwise(or, a, b) }

// Xor returns a ^ b, on words.
func (g *Graph) Xor(a, b Value) Value { return g.bitwise(xor, a, b) }

func (k kind) apply(x, y Int) Int {
	switch k {
	case and:
		return x.and(y)
	case or:
		return x.or(y)
	}
	return x.xor(y)
}

// bitwise turns the operation into arithmetic or a choice where it can. What is left only z3 understands.
func (g *Graph) bitwise(op kind, a, b Value) Value {
	if a == b {
		if op == xor {
			return Zero
		}
		return a
	}
	for _, pair := range [][2]Value{{a, b}, {b, a}} {
		if v, ok := g.withConstant(op, pair[0], pair[1]); ok {
			return v
		}
	}
	for _, pair := range [][2]Value{{a, b}, {b, a}} {
		v, mask := pair[0], pair[1]
		if n := &g.nodes[mask]; op != and && n.kind == scaled && g.Fits(v, min(64, g.nodes[n.b].lo.trailingZeros())) {
			return g.Add(v, mask) // no bit is in both
		}
		if on, ok := g.deciding(mask, 3); ok {
			lo, hi := g.Interval(on)
			return g.Select(g.Sub(on, g.Const(lo)), g.bitwise(op, v, g.restrict(mask, on, hi)), g.bitwise(op, v, g.restrict(mask, on, lo)))
		}
	}
	a, b = g.Unsigned(a), g.Unsigned(b)
	lesser, greater := ordered(g.nodes[a].hi, g.nodes[b].hi)
	hi := Ones(greater.bitLen())
	if op == and {
		hi = lesser
	}
	return g.intern(recipe{kind: op, a: min(a, b), b: max(a, b)}, Int{}, hi)
}

// withConstant is bitwise for a mask that is constant, and whose ones or zeros are all at the low end.
func (g *Graph) withConstant(op kind, v, mask Value) (result Value, ok bool) {
	x, ok := g.Constant(mask)
	if !ok {
		return 0, false
	}
	x = x.and(Ones(64))
	y, both := g.Constant(v)
	switch ones := x.bitLen(); {
	case both:
		return g.Const(op.apply(x, y.and(Ones(64)))), true
	case x.sign() == 0 && op == and:
		return Zero, true
	case x.sign() == 0:
		return v, true
	case x == Ones(ones) && op == and:
		return g.Low(v, ones), true
	case x == Ones(ones) && op == xor && (ones == 64 || g.Fits(v, ones)):
		return g.Sub(g.Const(x), v), true
	}
	if zeros := x.trailingZeros(); op == and && x.add(Pow2(zeros)) == Pow2(64) {
		return g.Scale(g.High(g.Unsigned(v), zeros), Pow2(zeros)), true
	}
	return 0, false
}

// deciding returns a two-valued node that v depends on, if v is a linear function of such nodes
// alone, at no more than that depth. The masks that code makes from flags are of that kind.
func (g *Graph) deciding(v Value, depth int) (on Value, ok bool) {
	base := g.affine(v).base
	if g.TwoValued(base) {
		return base, true
	}
	if n := g.nodes[base].recipe; n.kind == sum && depth > 0 {
		if _, ok := g.deciding(n.b, 0); ok {
			return g.deciding(n.a, depth-1)
		}
	}
	return 0, false
}

// restrict returns what v is where on is x, for a v and an on from deciding.
func (g *Graph) restrict(v, on Value, x Int) Value {
	f := g.affine(v)
	if f.base == on {
		return g.Const(f.at(x))
	}
	if n := g.nodes[f.base].recipe; n.kind == sum && !g.TwoValued(f.base) {
		return g.Add(g.Scale(g.Add(g.restrict(n.a, on, x), g.restrict(n.b, on, x)), f.slope), g.Const(f.offset))
	}
	return v
}

// MarkCompared notes that a lane with the value v was compared. Questions about the masks that
// result go no further back than v, and take it for any number in its interval.
func (g *Graph) MarkCompared(v Value) { g.nodes[g.affine(v).base].compared = true }

// Compared reports whether MarkCompared has marked v.
func (g *Graph) Compared(v Value) bool { return g.nodes[v].compared }
