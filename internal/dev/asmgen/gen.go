package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gen is an avo context with the helpers that every kernel shares. Registers
// are virtual: avo assigns them, and fails if too many are live at once.
type gen struct {
	*build.Context
	labels int
	tables map[string]operand.Mem
}

// function starts a kernel. No kernel keeps a pointer past its return.
func (g *gen) function(name, signature string, doc ...string) {
	g.Function(name)
	g.SignatureExpr(signature)
	g.Pragma("noescape")
	doc[0] = name + " " + doc[0]
	g.Doc(doc...)
	g.labels = 0
}

// arg loads a word-sized argument into a new register.
func (g *gen) arg(name string) reg.Register {
	return g.Load(g.Param(name), g.GP64())
}

// argSlot returns the stack slot of a word-sized argument.
func (g *gen) argSlot(name string) operand.Mem {
	slot, err := g.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return slot.Addr
}

// pointer loads a pointer argument and returns the memory it points to.
func (g *gen) pointer(name string) operand.Mem {
	return operand.Mem{Base: g.arg(name)}
}

// load copies src into a new register.
func (g *gen) load(src operand.Op) reg.Register {
	r := g.GP64()
	g.MOVQ(src, r)
	return r
}

// zero returns a new register that holds 0. It clears CF and OF.
func (g *gen) zero() reg.Register {
	r := g.GP64()
	g.XORL(r.As32(), r.As32())
	return r
}

// advance moves a pointer by a number of words, and keeps the flags.
func (g *gen) advance(p operand.Mem, words int) {
	g.LEAQ(operand.Mem{Base: p.Base, Disp: 8 * words}, p.Base)
}

func (g *gen) newLabel(name string) string {
	g.labels++
	return fmt.Sprintf("%s%d", name, g.labels)
}

// repeat emits body in a loop that counts count, at least 1, down to 0. CF
// passes from one round to the next.
func (g *gen) repeat(count operand.Op, body func()) {
	top := g.newLabel("loop")
	g.Label(top)
	body()
	g.DECQ(count)
	g.JNZ(operand.LabelRef(top))
}

// repeatKeepingFlags emits body in a loop of count rounds, which may be 0. It counts
// in CX, and touches no flag.
func (g *gen) repeatKeepingFlags(count operand.Op, body func()) {
	top, test, end := g.newLabel("loop"), g.newLabel("test"), g.newLabel("done")
	g.MOVQ(count, reg.RCX)
	g.JMP(operand.LabelRef(test))
	g.Label(top)
	body()
	g.LEAQ(operand.Mem{Base: reg.RCX, Disp: -1}, reg.RCX)
	g.Label(test)
	g.Instruction(&ir.Instruction{ // avo's own JCXZQ takes no label
		Opcode: "JCXZQ", Operands: []operand.Op{operand.LabelRef(end)},
		Inputs: []operand.Op{reg.RCX}, IsBranch: true, IsConditional: true,
	})
	g.JMP(operand.LabelRef(top))
	g.Label(end)
}

// skipIf emits body, to be skipped when jump is taken.
func (g *gen) skipIf(jump func(operand.Op), body func()) {
	end := g.newLabel("skip")
	jump(operand.LabelRef(end))
	body()
	g.Label(end)
}

// inTurns emits body(0) and body(1), an instruction from each in turn. They must be equally
// long, and have no branches.
func (g *gen) inTurns(body func(i int)) {
	file, _ := g.Result() // any error is reported at the end
	functions := file.Functions()
	f := functions[len(functions)-1]
	start := len(f.Nodes)
	body(0)
	body(1)
	both := slices.Clone(f.Nodes[start:])
	for i := range both {
		f.Nodes[start+i] = both[i/2+i%2*len(both)/2]
	}
}

// table returns read-only data, emitted once for each name.
func (g *gen) table(name string, values ...uint64) operand.Mem {
	if m, ok := g.tables[name]; ok {
		return m
	}
	m := g.StaticGlobal(name)
	g.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, v := range values {
		g.AppendDatum(operand.U64(v))
	}
	if g.tables == nil {
		g.tables = map[string]operand.Mem{}
	}
	g.tables[name] = m
	return m
}

// word returns word i of the array at p.
func word(p operand.Mem, i int) operand.Mem { return p.Offset(8 * i) }

// words returns the first n words of the array at p.
func words(p operand.Mem, n int) []operand.Op {
	ops := make([]operand.Op, n)
	for i := range ops {
		ops[i] = word(p, i)
	}
	return ops
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
