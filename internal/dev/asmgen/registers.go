package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// clearRegisters emits the functions that take secrets out of the vector
// registers, from where a signal or a core dump would copy them.
func clearRegisters(g *gen) {
	g.function("clearSSE", "func()", "zeroes X0 to X15.")
	for i := range reg.Index(16) {
		v := reg.Vector.Lookup(i, reg.S128)
		g.PXOR(v, v)
	}
	g.RET()

	g.function("clearAVX512", "func()", "zeroes Z0 to Z31 and the mask registers.")
	g.VZEROALL()
	for i := range reg.Index(16) {
		v := reg.Vector.Lookup(16+i, reg.S512)
		g.VPXORQ(v, v, v)
	}
	for i := range reg.Index(8) {
		k := reg.Opmask.Lookup(i, reg.S64)
		g.KXORQ(k, k, k)
	}
	g.RET()
}
