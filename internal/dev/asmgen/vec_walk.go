package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vecWalk emits the random walks of package vec. A step is a chain of about 20 cycles, so
// four vectors go at once.
func vecWalk(g *gen) {
	const walks = 4
	g.function("walk52", "func(places, distances *[32]uint64, table *[48]uint64, m, rare uint64, steps int) int",
		"takes up to steps >= 1 steps of 32 walks, and returns how many are left. table has 16",
		"each of the factors times 2^52 mod m, of those over m mod 2^52, and of the jumps.")
	places, distances := g.pointer("places"), g.pointer("distances")
	x, moved := g.loadSliced(vectors(places, walks)), g.loadSliced(vectors(distances, walks))
	table := g.loadSliced(vectors(g.pointer("table"), 6))
	m, rare, left := g.broadcast(g.arg("m")), g.broadcast(g.arg("rare")), g.arg("steps")
	lookUp := func(x reg.VecVirtual, row int) reg.VecVirtual {
		entry := g.ZMM()
		g.VMOVDQA64(x, entry)
		g.VPERMI2Q(table[2*row+1], table[2*row], entry) // by the low four bits of x
		return entry
	}
	g.Label("loop")
	ordinary := g.K()
	for i, x := range x {
		// Montgomery's product, by subtracting the multiple of m that has the same low digit.
		q, high, qm, wrapped := g.zeroVector(), g.zeroVector(), g.zeroVector(), g.ZMM()
		g.VPMADD52LUQ(lookUp(x, 1), x, q)
		g.VPMADD52HUQ(lookUp(x, 0), x, high)
		g.VPADDQ(lookUp(x, 2), moved[i], moved[i])
		g.VPMADD52HUQ(m, q, qm)
		g.VPSUBQ(qm, high, x)
		g.VPADDQ(m, x, wrapped)
		g.VPMINUQ(wrapped, x, x)
		if i == 0 {
			g.VPTESTMQ(rare, x, ordinary)
		} else {
			earlier := ordinary
			ordinary = g.K()
			g.VPTESTMQ(rare, x, earlier, ordinary)
		}
	}
	g.DECQ(left)
	g.JZ(operand.LabelRef("done"))
	g.KORTESTB(ordinary, ordinary)
	g.JCS(operand.LabelRef("loop"))
	g.Label("done")
	g.storeSliced(x, places)
	g.storeSliced(moved, distances)
	g.Store(left, g.ReturnIndex(0))
	g.retVector()
}
