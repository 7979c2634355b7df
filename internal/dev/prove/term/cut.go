package term

// Cut returns h and w such that e = 2^k*h + w, and w lies in [0, 2^k). It makes a new cut only where
// no simpler one serves, so that two ways to take the same bits give the same nodes.
func (g *Graph) Cut(e Value, k int) (h, w Value) {
	lo, hi := g.nodes[e].lo.shr(k), g.nodes[e].hi.shr(k)
	if lo == hi {
		if lo.sign() == 0 {
			return Zero, e
		}
		return g.Const(lo), g.Add(e, g.Const(lo.shl(k).neg()))
	}
	if f := g.affine(e); g.TwoValued(f.base) {
		return g.through(f, func(x Int) Int { return x.shr(k) }), g.through(f, func(x Int) Int { return x.and(Ones(k)) })
	}
	switch n := g.nodes[e].recipe; n.kind {
	case scaled:
		if h, w, ok := g.cutMultiple(Zero, e, k); ok {
			return h, w
		}
	case sum:
		if h, w, ok := g.cutMultiple(n.a, n.b, k); ok {
			return h, w
		}
		if h, w, ok := g.cutMultiple(n.b, n.a, k); ok {
			return h, w
		}
	}
	h = g.intern(recipe{kind: high, a: e, k: uint8(k)}, lo, hi)
	if int(h) == len(g.nodes)-1 {
		g.newNode(recipe{kind: low, a: e, k: uint8(k)}, Int{}, Ones(k))
	}
	return h, h + 1
}

// through returns apply(f), for an f whose base has two values. Any function of that is a line.
func (g *Graph) through(f affine, apply func(Int) Int) Value {
	lo, hi := g.Interval(f.base)
	first := apply(f.at(lo))
	slope := apply(f.at(hi)).sub(first)
	return g.build(affine{f.base, slope, first.sub(slope.mul(lo))})
}

// cutMultiple is Cut of rest + multiple, in the two cases where the factor of the multiple helps.
func (g *Graph) cutMultiple(rest, multiple Value, k int) (h, w Value, ok bool) {
	if g.nodes[multiple].kind != scaled {
		return 0, 0, false
	}
	f := g.affine(multiple)

	// The part of the factor that is the nearest multiple of 2^k goes to h alone.
	if f.slope.bitLen() >= k {
		if whole := f.slope.add(Pow2(k - 1)).shr(k); whole.sign() != 0 {
			h, w = g.Cut(g.Add(rest, g.Scale(f.base, f.slope.sub(whole.shl(k)))), k)
			return g.Add(h, g.Scale(f.base, whole)), w, true
		}
	}

	// If the rest lies wholly below the multiple, it goes to w alone.
	if t := f.slope.trailingZeros(); 0 < t && t < k && g.Fits(rest, t) {
		h, w = g.Cut(g.Scale(f.base, f.slope.shr(t)), k-t)
		return h, g.Join(rest, w, t), true
	}
	return 0, 0, false
}

// Join returns below + above*2^k.
func (g *Graph) Join(below, above Value, k int) Value { return g.Add(below, g.Scale(above, Pow2(k))) }

// High returns e/2^k, rounded down.
func (g *Graph) High(e Value, k int) Value {
	h, _ := g.Cut(e, k)
	return h
}

// Low returns e mod 2^k.
func (g *Graph) Low(e Value, k int) Value {
	_, w := g.Cut(e, k)
	return w
}

// Unsigned returns the word that v stands for. A register may hold any number that is congruent to
// its word modulo 2^64, so that sums need a cut only when something depends on how they wrap.
func (g *Graph) Unsigned(v Value) Value { return g.Low(v, 64) }

// Signed returns the word that v stands for, in two's complement.
func (g *Graph) Signed(v Value) Value {
	half := Pow2(63)
	if n := &g.nodes[v]; !n.lo.less(half.neg()) && n.hi.less(half) {
		return v
	}
	return g.Sub(g.Unsigned(g.Add(v, g.Const(half))), g.Const(half))
}
