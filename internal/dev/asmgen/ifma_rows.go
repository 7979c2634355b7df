package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ifmaRows emits the looped pieces of a product of any width, which work on
// blocks of eight digits, and the table scan.
//
// Block (k, j) of a*b is all that b[8j:8j+8] adds to vector k+j of the columns.
// It needs a[8k-8:8k+8], so k runs from 0 to the number of vectors in a. Row k is
// the blocks with that k, which share the nine slices of a that shifts returns.
func ifmaRows(g *gen) {
	g.ifmaAddRows()
	g.ifmaCrossDiagonal()
	g.ifmaDoubleAddSquares()
	g.ifmaCarry()
	g.ifmaLookup()
	g.addColumns()
}

// shifts returns a[8k-s:8k-s+8] for s from 0 to 8, given vectors k-1 and k.
func (g *gen) shifts(below, current reg.VecVirtual) []reg.VecVirtual {
	vs := []reg.VecVirtual{current}
	for s := 1; s < lanes; s++ {
		vs = append(vs, g.align(below, current, lanes-s))
	}
	return append(vs, below)
}

// block returns the sum of one block, added to start unless that is nil.
// a comes from shifts. A half of the product by b[s] is added only to the lanes
// from firstLane(s, half) up, and masks[l] selects the lanes from l up.
func (g *gen) block(a []reg.VecVirtual, b operand.Mem, start operand.Op, masks []reg.Register, firstLane func(s, half int) int) reg.VecVirtual {
	chains := []reg.VecVirtual{g.zeroVector(), g.zeroVector(), g.zeroVector()}
	if start != nil {
		chains = append(chains, g.loadVector(start))
	}
	terms := 0
	for s := range lanes {
		if firstLane(s, 0) >= lanes {
			break
		}
		digit := g.broadcast(word(b, s))
		for half := range 2 {
			if first := max(firstLane(s, half), 0); first < lanes {
				g.multiplyAdd(half, digit, a[s+half], chains[terms%len(chains)], masks[first])
				terms++
			}
		}
	}
	return g.sum(chains)
}

func (g *gen) ifmaAddRows() {
	g.function("addRows", "func(t, a, b *uint64, size, first, last, blocks, tStep, bStep, blocksStep int)",
		"adds rows first to last of blocks of a*b to the columns t. a has size vectors.",
		"A row takes that many blocks, at least one, from b and t on. After each row, t",
		"and b move by their steps, in words, and blocks changes by its own.")
	t, a, b := g.pointer("t"), g.pointer("a"), g.pointer("b")
	k, blocks := g.arg("first"), g.arg("blocks")
	offset := g.load(k)
	g.SHLQ(operand.U8(6), offset)
	g.ADDQ(offset, a.Base)
	below := g.zeroVector()
	g.TESTQ(k, k)
	g.skipIf(g.JZ, func() { g.VMOVDQU64(vector(a, -1), below) })

	g.Label("row")
	current := g.zeroVector()
	g.CMPQ(k, g.argSlot("size"))
	g.skipIf(g.JEQ, func() { g.VMOVDQU64(a, current) })
	shifts := g.shifts(below, current)
	column, digits := operand.Mem{Base: g.load(t.Base)}, operand.Mem{Base: g.load(b.Base)}
	g.repeat(g.load(blocks), func() {
		g.VMOVDQU64(g.block(shifts, digits, column, []reg.Register{nil}, func(int, int) int { return 0 }), column)
		g.advance(column, lanes)
		g.advance(digits, lanes)
	})
	g.VMOVDQA64(current, below)
	g.advance(a, lanes)
	g.LEAQ(t.Idx(g.arg("tStep"), 8), t.Base)
	g.LEAQ(b.Idx(g.arg("bStep"), 8), b.Base)
	g.ADDQ(g.argSlot("blocksStep"), blocks)
	g.INCQ(k)
	g.CMPQ(k, g.argSlot("last"))
	g.JLE(operand.LabelRef("row"))
	g.retVector()
}

func (g *gen) ifmaCrossDiagonal() {
	g.function("crossDiagonal", "func(t, x *uint64, size int)",
		"sets all 2*size vectors of t to blocks (j, j) and (j+1, j) of x*x, counting only",
		"the terms x[i]*x[j] with i > j. In blocks further down, that is every term.")
	t, x := g.pointer("t"), g.pointer("x")
	masks := []reg.Register{nil}
	for first := 1; first < lanes; first++ {
		masks = append(masks, g.laneMask(0xff<<first))
	}
	count, current := g.arg("size"), g.loadVector(x)
	shifts := g.shifts(g.zeroVector(), current)[:lanes/2+1]
	g.repeat(count, func() {
		next := g.zeroVector()
		g.CMPQ(count, operand.U8(1))
		g.skipIf(g.JEQ, func() { g.VMOVDQU64(vector(x, 1), next) })
		nextShifts := g.shifts(current, next)
		// Lane l of a term holds x[i] for i = 8k+l-s-half, to be kept if i > 8j+s.
		for down, a := range [][]reg.VecVirtual{shifts, nextShifts} {
			sum := g.block(a, x, nil, masks, func(s, half int) int { return 2*s + half + 1 - lanes*down })
			g.VMOVDQU64(sum, vector(t, down))
		}
		for s := range shifts {
			g.VMOVDQA64(nextShifts[s], shifts[s])
		}
		g.advance(x, lanes)
		g.advance(t, 2*lanes)
	})
	g.retVector()
}

func (g *gen) ifmaDoubleAddSquares() {
	g.function("doubleAddSquares", "func(t, x *uint64, size int)",
		"doubles the 2*size vectors of t and adds each x[i]*x[i] at column 2i.")
	t, x := g.pointer("t"), g.pointer("x")
	diagonal := g.newDiagonal(0)
	g.repeat(g.arg("size"), func() {
		digits := g.loadVector(x)
		for i, part := range []reg.VecVirtual{digits, g.align(digits, digits, lanes/2)} {
			v := g.loadVector(vector(t, i))
			g.VPADDQ(v, v, v)
			diagonal.add(part, v)
			g.VMOVDQU64(v, vector(t, i))
		}
		g.advance(x, lanes)
		g.advance(t, 2*lanes)
	})
	g.retVector()
}

func (g *gen) ifmaCarry() {
	g.function("carry", "func(z, t *uint64, size int, in uint64, public bool)",
		"sets z to the digits of the columns t plus in, modulo 2^(416*size). in < 2^12.",
		"Unless they are public, it is constant time.")
	z, t := g.pointer("z"), g.pointer("t")
	mask, below, pending := g.digitMasks(), g.broadcast(g.arg("in")), g.zero()
	g.repeat(g.arg("size"), func() {
		v, high := g.loadVector(t), g.ZMM()
		g.VPSRLQ(operand.U8(digitBits), v, high)
		g.VPANDQ(mask, v, v)
		g.VPADDQ(g.align(below, high, lanes-1), v, v)
		g.VMOVDQA64(high, below)

		// This is ripple in general registers, where makes + either is
		// 2*makes + passes. pending takes the carry from one vector to the next.
		makes, passes, k := g.GP64(), g.GP64(), g.K()
		g.KMOVB(g.compareLanes(above, []reg.VecVirtual{v}, mask), makes.As32())
		needed, done := g.newLabel("ripple"), g.newLabel("settled")
		g.CMPB(g.argSlot("public"), operand.U8(0))
		g.JEQ(operand.LabelRef(needed))
		g.MOVQ(makes, passes)
		g.ORQ(pending, passes)
		g.JZ(operand.LabelRef(done))
		g.Label(needed)
		g.KMOVB(g.compareLanes(equal, []reg.VecVirtual{v}, mask), passes.As32())
		g.LEAQ(operand.Mem{Base: passes, Index: makes, Scale: 2}, makes)
		g.ADDQ(makes, pending)
		g.XORQ(pending, passes)
		g.SHRQ(operand.U8(lanes), pending)
		g.KMOVB(passes.As32(), k)
		g.VPSUBQ(mask, v, k, v)
		g.VPANDQ(mask, v, v)
		g.Label(done)
		g.VMOVDQU64(v, z)
		g.advance(z, lanes)
		g.advance(t, lanes)
	})
	g.retVector()
}

func (g *gen) ifmaLookup() {
	g.function("lookup", "func(z, table *uint64, size, stride, entries int, index uint64)",
		"copies size vectors of the entry index to z, and reads every entry to do so.",
		"Entries are stride words apart, and there is an even number of them.")
	z, table := g.pointer("z"), g.pointer("table")
	index, one, stride := g.broadcast(g.arg("index")), g.broadcast(g.table("one", 1)), g.arg("stride")
	g.repeat(g.arg("size"), func() {
		entry := operand.Mem{Base: g.load(table.Base)}
		pairs, at := g.arg("entries"), g.zeroVector()
		g.SHRQ(operand.U8(1), pairs)
		found := []reg.VecVirtual{g.zeroVector(), g.zeroVector()}
		g.repeat(pairs, func() {
			for _, v := range found {
				// The load is whole: a masked one may skip the memory access.
				k := g.K()
				g.VPCMPEQQ(index, at, k)
				g.VMOVDQA64(g.loadVector(entry), k, v)
				g.VPADDQ(one, at, at)
				g.LEAQ(entry.Idx(stride, 8), entry.Base)
			}
		})
		g.VMOVDQU64(g.sum(found), z)
		g.advance(z, lanes)
		g.advance(table, lanes)
	})
	g.retVector()
}
