package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// valgrindRequest emits the sequence by which a program talks to valgrind. The
// rotations add up to 128 bits, so on a real CPU it changes no register.
func valgrindRequest(g *gen) {
	g.function("clientRequest", "func(request *[6]uintptr)", "does nothing unless the program runs under valgrind.")
	g.Load(g.Param("request"), reg.RAX)
	for _, turn := range []uint8{3, 13, 61, 51} {
		g.ROLQ(operand.U8(turn), reg.RDI)
	}
	g.XCHGQ(reg.RBX, reg.RBX)
	g.RET()
}
