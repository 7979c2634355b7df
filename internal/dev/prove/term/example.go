package term

// Example returns the value of v when every input has the value of its example.
func (g *Graph) Example(v Value) Int {
	n := &g.nodes[v]
	if n.kind == constant {
		return n.lo
	}
	x, known := g.examples[v]
	if known {
		return x
	}
	a, b, k := g.Example(n.a), g.Example(n.b), int(n.k)
	switch n.kind {
	case sum:
		x = a.add(b)
	case scaled, product:
		x = a.mul(b)
	case high:
		x = a.shr(k)
	case low:
		x = a.and(Ones(k))
	case choice:
		if x = b; a.sign() == 0 {
			x = g.Example(n.c)
		}
	case bit:
		x = a.shr(k).and(Small(1))
	case isZero:
		x = truth(a.sign() == 0)
	default:
		x = n.kind.apply(a, b)
	}
	g.examples[v] = x
	return x
}

// Total returns the value of s in the example.
func (g *Graph) Total(s Sum) (total Weight) {
	for _, t := range s {
		total = total.Add(t.Weight.Mul(g.Example(t.Value).Weight()))
	}
	return total
}

// CheckIntervals fails if the example takes any node out of its interval. That would be a fault of the prover.
func (g *Graph) CheckIntervals() {
	for v, n := range g.nodes {
		if x := g.Example(Value(v)); x.less(n.lo) || n.hi.less(x) {
			Failf("%s is %v, outside its interval [%v, %v]", g.Describe(Value(v)), x.Big(), n.lo.Big(), n.hi.Big())
		}
	}
}
