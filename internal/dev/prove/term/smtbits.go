package term

// This file writes nodes as bit vectors in two's complement. Each is just wide enough for its
// interval, so its value is exact, although it is computed modulo its width.

import "fmt"

func (p *printer) width(v Value) int { return max(p.nodes[v].lo.bitLen(), p.nodes[v].hi.bitLen()) + 1 }

func literal(x Int, width int) string {
	return fmt.Sprintf("(_ bv%v %d)", x.and(Ones(width)).Big(), width)
}

// resized returns v modulo 2^width.
func (p *printer) resized(v Value, width int) string {
	switch own := p.width(v); {
	case p.nodes[v].kind == constant:
		return literal(p.nodes[v].lo, width)
	case own > width:
		return fmt.Sprintf("((_ extract %d 0) %s)", width-1, p.names[v])
	case own < width:
		return fmt.Sprintf("((_ sign_extend %d) %s)", width-own, p.names[v])
	}
	return p.names[v]
}

// slice returns the bits of v from that one up.
func (p *printer) slice(v Value, from, count int) string {
	return fmt.Sprintf("((_ extract %d %d) %s)", from+count-1, from, p.resized(v, from+count))
}

func (p *printer) hasSignBit(v Value) string { return "(= #b1 " + p.slice(v, p.width(v)-1, 1) + ")" }

// isZeroBits compares the two sides of a difference, which z3 finds much easier than the difference itself.
func (p *printer) isZeroBits(v Value) string {
	a, b := v, Zero
	if n := &p.nodes[v]; n.kind == sum && !p.isFree(v) {
		for _, pair := range [][2]Value{{n.a, n.b}, {n.b, n.a}} {
			if m := &p.nodes[pair[1]]; m.kind == scaled && p.nodes[m.b].lo == Small(-1) && !p.isFree(pair[1]) {
				a, b = pair[0], m.a
			}
		}
	}
	width := max(p.width(a), p.width(b))
	return "(= " + p.resized(a, width) + " " + p.resized(b, width) + ")"
}

// reaches says that v >= least. It undoes sums with constants, negations and additions of a bit, as z3 finds
// comparisons with constants much easier than those.
func (p *printer) reaches(v Value, least Int) string {
	switch n := &p.nodes[v]; {
	case p.isFree(v):
	case n.kind == sum && p.nodes[n.b].kind == constant:
		return p.reaches(n.a, least.sub(p.nodes[n.b].lo))
	case n.kind == sum && p.nodes[n.b].kind == bit:
		return "(ite " + p.isZeroBits(n.b) + " " + p.reaches(n.a, least) + " " + p.reaches(n.a, least.sub(Small(1))) + ")"
	case n.kind == scaled && p.nodes[n.b].lo == Small(-1):
		return "(not " + p.reaches(n.a, Small(1).sub(least)) + ")"
	}
	width := max(p.width(v), least.bitLen()+1)
	return "(bvsle " + literal(least, width) + " " + p.resized(v, width) + ")"
}

func (p *printer) declareBits(v Value) {
	lo, hi := p.Interval(v)
	if p.Compared(v) && hi.bitLen() > 52 { // a looser bound that many lanes share, so that their questions are the same
		hi = hi.or(Ones(hi.bitLen() - 2))
	}
	width := p.width(v)
	p.declare(v, fmt.Sprintf("(_ BitVec %d)", width))
	p.assert("(bvsle %s %s) (bvsle %[2]s %s)", literal(lo, width), p.names[v], literal(hi, width))
}

func (p *printer) defineBits(v Value) {
	n, width := &p.nodes[v], p.width(v)
	apply := func(op string) string {
		return "(" + op + " " + p.resized(n.a, width) + " " + p.resized(n.b, width) + ")"
	}
	var as string
	switch k := int(n.k); {
	case n.kind == constant:
		return
	case p.isFree(v):
		p.declareBits(v)
		return
	case n.kind == scaled:
		factor := p.nodes[n.b].lo
		if as = "(bvmul " + literal(factor.abs(), width) + " " + p.resized(n.a, width) + ")"; p.TwoValued(n.a) {
			lo, hi := p.Interval(n.a)
			as = fmt.Sprintf("(ite (= %s %s) %s %s)", p.names[n.a], literal(lo, p.width(n.a)), literal(lo.mul(factor), width), literal(hi.mul(factor), width))
		} else if factor.sign() < 0 {
			as = "(bvneg " + as + ")"
		}
	case n.kind == high && p.TwoValued(v):
		as = fmt.Sprintf("(ite %s %s %s)", p.reaches(n.a, n.hi.shl(k)), literal(n.hi, width), literal(n.lo, width))
	case n.kind == high:
		as = p.slice(n.a, k, width)
	case n.kind == low:
		as = "(concat #b0 " + p.slice(n.a, 0, k) + ")"
	case n.kind == bit:
		as = "(concat #b0 " + p.slice(n.a, k, 1) + ")"
	case n.kind == choice:
		as = "(ite " + p.isZeroBits(n.a) + " " + p.resized(n.c, width) + " " + p.resized(n.b, width) + ")"
	case n.kind == isZero:
		as = "(ite " + p.isZeroBits(n.a) + " #b01 #b00)"
	default:
		as = apply([...]string{sum: "bvadd", and: "bvand", or: "bvor", xor: "bvxor"}[n.kind])
	}
	p.define(v, as)
}
