package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ifmaFixed emits unrolled Montgomery products.
//
// With n digits and R = 2^(52n), a product is three long multiplications:
//
//	t = x*y,  q = t * (-1/m) mod R,  z = (t + q*m)/R
//
// Unlike the digit-by-digit method, none of them has a serial chain, and a
// square can skip half of the first.
//
// Of t + q*m, only the columns from n-1 up are formed. Let v be column n-1, and c
// the carry that the columns below would pass to it. The low n digits of the sum
// are 0, so v+c is a multiple of 2^52. Columns fit 64 bits, so c is far below
// 2^52. The carry into z, (v+c)/2^52, is therefore v/2^52 rounded up.
func ifmaFixed(g *gen) {
	for _, n := range ifmaUnrolled {
		g.ifmaProduct(n)
	}
}

func (g *gen) ifmaProduct(n int) {
	g.function(fmt.Sprint("mul", n), "func(z, x, y, consts *uint64, count int, public bool)",
		fmt.Sprintf("sets z = x*y/R on %d digits, and squares if x and y are one address.", n),
		"It runs count (1 or 2) such products, whose operands and constants follow one",
		"another in memory, so that each hides the other's carry propagation. Unless the operands",
		"are public, it is constant time.")
	size := ceilDiv(n, lanes) // vectors in an operand
	low, high := span{0, n}, span{n - 1, 2 * n}

	// Each product has a frame of t mod R, then q, then the high columns of t.
	// Its constants are -1/m and m, with a vector of zeros around each.
	frameSize, constsSize := 3*size+1, 2*size+3
	frames := g.alignedFrame(2 * frameSize)
	var frame, x, y, z, consts operand.Mem
	// phase emits a loop that runs body for each of the count products, with
	// frame and the named pointer arguments set to those of that product.
	phase := func(comment string, body func(), pointers ...string) {
		g.Comment(comment)
		frame = operand.Mem{Base: g.load(frames.Base)}
		named := map[string]*operand.Mem{"x": &x, "y": &y, "z": &z, "consts": &consts}
		for _, name := range pointers {
			*named[name] = g.pointer(name)
		}
		g.repeat(g.arg("count"), func() {
			body()
			g.advance(frame, lanes*frameSize)
			for _, name := range pointers {
				if name == "consts" {
					g.advance(consts, lanes*constsSize)
				} else {
					g.advance(*named[name], lanes*size)
				}
			}
		})
	}
	// The high half comes second, to run while the low half's carries settle.
	wideProduct := func(square bool, pointers ...string) {
		half := func(s span) []reg.VecVirtual { return g.productColumns(n, s, x, y, square) }
		phase("t mod R", func() { g.storeSliced(g.carry(half(low)), frame) }, pointers...)
		phase("High columns of t", func() { g.storeSliced(half(high), vector(frame, 2*size)) }, pointers...)
	}

	g.CMPQ(g.arg("x"), g.arg("y"))
	g.JNE(operand.LabelRef("multiply"))
	wideProduct(true, "x")
	g.JMP(operand.LabelRef("reduce"))
	g.Label("multiply")
	wideProduct(false, "x", "y")
	g.Label("reduce")

	phase("q = t * (-1/m) mod R", func() { g.storeSliced(g.quotient(n, frame, consts), vector(frame, size)) }, "consts")
	phase("z = (t + q*m)/R", func() {
		t := g.loadSliced(vectors(vector(frame, 2*size), high.vectors()))
		g.storeSliced(g.highHalf(n, t, vector(frame, size), consts), z)
	}, "z", "consts")
	g.retVector()
}

// productColumns returns a span of the columns of x*y, or of x*x if square is set.
func (g *gen) productColumns(n int, s span, x, y operand.Mem, square bool) []reg.VecVirtual {
	if square {
		return g.squareColumns(n, s, x)
	}
	return g.columns(longProduct{span: s, n: n, a: g.slideByShuffles(x, ceilDiv(n, lanes)), b: y}, nil)
}

// quotient returns the digits of t * (-1/m) mod R, as carry leaves them, given the low digits of t.
func (g *gen) quotient(n int, t, consts operand.Mem) []reg.VecVirtual {
	return g.carry(g.columns(longProduct{span: span{0, n}, n: n, a: g.slideByLoads(vector(consts, 1)), b: t}, nil))
}

// firstLaneMask returns a constant that has 2^52-1 in lane 0, and 0 in the others.
func (g *gen) firstLaneMask() operand.Mem { return g.table("roundUp", digitMask, 0, 0, 0, 0, 0, 0, 0) }

// highHalf returns the digits of (t + q*m)/R, given the columns of t from n-1 up.
func (g *gen) highHalf(n int, t []reg.VecVirtual, q, consts operand.Mem) []reg.VecVirtual {
	size := ceilDiv(n, lanes)
	g.VPADDQ(g.firstLaneMask(), t[0], t[0])
	return g.carryDown(g.columns(longProduct{span: span{n - 1, 2 * n}, n: n, a: g.slideByLoads(vector(consts, size+2)), b: q}, t), size)
}

// carry turns columns into digits, in place, and drops the carry out of the
// top. It leaves stray bits above each digit, which IFMA ignores in a factor.
//
// Every column first hands its top 12 bits to the next, all at once. That leaves
// each lane below 2^52 + 2^12, with at most a carry of 1 for ripple to pass on.
func (g *gen) carry(columns []reg.VecVirtual) []reg.VecVirtual {
	mask, below := g.digitMasks(), g.zeroVector()
	for _, v := range columns {
		high := g.ZMM()
		g.VPSRLQ(operand.U8(digitBits), v, high)
		g.VPANDQ(mask, v, v)
		g.VPADDQ(g.align(below, high, lanes-1), v, v)
		below = high
	}
	g.ripple(columns, mask, false)
	return columns
}

// carryDown is carry followed by a shift down by one digit. It returns size
// vectors, with no stray bits.
func (g *gen) carryDown(columns []reg.VecVirtual, size int) []reg.VecVirtual {
	mask := g.digitMasks()
	digits := make([]reg.VecVirtual, size)
	for i, v := range columns {
		if i < size {
			digits[i] = g.ZMM()
			g.VPSRLQ(operand.U8(digitBits), v, digits[i])
		}
		g.VPANDQ(mask, v, v)
	}
	if len(columns) == size {
		columns = append(columns, g.zeroVector())
	}
	for i, v := range digits {
		g.VPADDQ(g.align(columns[i], columns[i+1], 1), v, v)
	}
	g.ripple(digits, mask, true)
	return digits
}

// ripple passes the last carries up through lanes that are below 2^53-1. mask holds
// 2^52-1. If clean is set, it clears the bits above each digit.
//
// A lane has such a carry about once in 2^45 times. So if the argument public is set, a branch
// that the CPU predicts skips the rest, which is a fifth of the chain of a short product. If
// not, the only branch is on that argument.
//
// A lane above the mask makes a carry, and a lane equal to it passes on a carry
// that it receives. The bits of a binary sum do the same: 1+1 makes a carry, and
// 0+1 passes one on. So with one bit for each lane, the sum makes + either has
// the same carries as the lanes, and its XOR with both addends reveals them.
func (g *gen) ripple(digits []reg.VecVirtual, mask reg.VecVirtual, clean bool) {
	makes, needed, done := g.compareLanes(above, digits, mask), g.newLabel("ripple"), g.newLabel("settled")
	g.CMPB(g.argSlot("public"), operand.U8(0))
	g.JEQ(operand.LabelRef(needed))
	g.KORTESTQ(makes, makes)
	g.JZ(operand.LabelRef(done))
	g.Label(needed)
	defer g.Label(done)

	either := g.compareLanes(atLeast, digits, mask)
	passes, carries := g.K(), g.K()
	g.KXORQ(makes, either, passes)
	g.KADDQ(makes, either, carries)
	g.KXORQ(passes, carries, carries)
	for i, v := range digits {
		k := carries
		if i > 0 {
			k = g.K()
			g.KSHIFTRQ(operand.U8(lanes*i), carries, k)
		}
		g.VPSUBQ(mask, v, k, v) // adds 1 modulo 2^52
		if clean {
			g.VPANDQ(mask, v, v)
		}
	}
}

// compareLanes returns one bit for each lane of up to eight vectors.
func (g *gen) compareLanes(predicate uint8, vs []reg.VecVirtual, with reg.VecVirtual) reg.Register {
	k := g.K()
	switch n := len(vs); {
	case n == 1:
		g.VPCMPUQ(operand.U8(predicate), with, vs[0], k)
	case n == 2:
		g.KUNPCKBW(g.compareLanes(predicate, vs[:1], with), g.compareLanes(predicate, vs[1:], with), k)
	case n <= 4:
		g.KUNPCKWD(g.compareLanes(predicate, vs[:2], with), g.compareLanes(predicate, vs[2:], with), k)
	default:
		g.KUNPCKDQ(g.compareLanes(predicate, vs[:4], with), g.compareLanes(predicate, vs[4:], with), k)
	}
	return k
}
