// Package machine runs a routine on values from package term. Addresses and counts are constants, so
// loops unroll by themselves, and the data may be anything.
//
// The tables in amd64.go, avx.go and arm64.go are the model of the instructions.
package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// A rule is the model of one instruction.
type rule struct {
	forms string // the kinds of operands that it covers: a letter for each, or - for none, and spaces between forms
	run   func(m *Machine, o []asm.Operand)
}

// A Program is a routine of which every instruction has a rule.
type Program struct {
	*asm.Routine
	rules   []rule
	reached []bool
}

// Load fails on any instruction that has no rule, whether or not it would be reached.
func Load(r *asm.Routine) (*Program, error) {
	tables := map[string][]map[string]rule{"amd64": {amd64Rules, avxRules}, "arm64": {arm64Rules}}[r.Arch]
	p := &Program{Routine: r, rules: make([]rule, len(r.Code)), reached: make([]bool, len(r.Code))}
	for i, in := range r.Code {
		form := ""
		for _, o := range in.Operands {
			form += string(o.Kind)
		}
		form = cmp.Or(form, "-")
		for _, table := range tables {
			if rule := table[in.Op]; slices.Contains(strings.Fields(rule.forms), form) {
				p.rules[i] = rule
			}
		}
		if p.rules[i].run == nil || r.Arch == "amd64" && slices.ContainsFunc(in.Operands, isLongImmediate) {
			return nil, fmt.Errorf("line %d: the prover does not know %s with such operands", in.Line, in.Op)
		}
	}
	return p, nil
}

// isLongImmediate reports whether o is beyond 32 signed bits, where amd64's instructions differ in how they read it.
func isLongImmediate(o asm.Operand) bool {
	return o.Kind == asm.Immediate && int64(int32(o.Number)) != o.Number
}

// Unreached returns the first line that no run has reached, or 0.
func (p *Program) Unreached() (line int) {
	if i := slices.Index(p.reached, false); i >= 0 {
		return p.Code[i].Line
	}
	return 0
}

// undefined is the value of a flag that the model does not follow through some instruction. Reading
// it ends the proof.
const undefined term.Value = -1

type flags struct {
	carry, overflow term.Value
	less            term.Value // the condition for JLT
	result          term.Value // the zero flag is set if this word is 0
}

var undefinedFlags = flags{undefined, undefined, undefined, undefined}

type registers struct {
	general [32]term.Value
	masks   [8]term.Value
	vectors [32][8]term.Value
}

// A Machine is memory, and a CPU for one call at a time.
type Machine struct {
	Regions []*Region
	// Decide chooses a way at a branch that depends on the data. Its caller must try both.
	Decide func(condition term.Value) bool

	g *term.Graph
	registers
	flags
	program          *Program
	next             int // the instruction to run, or -1 after RET
	frame, arguments *Region
	tables           map[string]*Region
}

// New returns a machine with no memory.
func New(g *term.Graph) *Machine { return &Machine{g: g, tables: map[string]*Region{}} }

// Unknowns returns n words that may hold anything.
func (m *Machine) Unknowns(n int) []term.Value {
	words := make([]term.Value, n)
	for i := range words {
		words[i] = m.g.Unknown()
	}
	return words
}

// maxSteps is several times the longest run of any contract.
const maxSteps = 1 << 20

// Call runs p with a word for each argument. It returns the result, if p has one.
func (m *Machine) Call(p *Program, args []term.Value) (result term.Value) {
	slots := (p.Args + 7) / 8
	if slots != len(args) && slots != len(args)+1 {
		term.Failf("the contract passes %d arguments, which do not fill %d bytes", len(args), p.Args)
	}
	m.arguments = m.NewRegion("the arguments", true, slices.Concat(args, m.Unknowns(slots-len(args))))
	m.frame = m.NewRegion("the frame", true, m.Unknowns(p.Frame/8))
	copy(m.general[:], m.Unknowns(len(m.general)))
	copy(m.masks[:], m.Unknowns(len(m.masks)))
	for i := range m.vectors {
		copy(m.vectors[i][:], m.Unknowns(len(m.vectors[i])))
	}
	m.general[asm.ZeroRegister], m.flags, m.program, m.next = term.Zero, undefinedFlags, p, 0
	framePointer := m.general[asm.BP]
	for steps := 0; m.next >= 0; steps++ {
		if steps == maxSteps {
			term.Failf("it does not return")
		}
		m.step()
	}
	if p.Arch == "amd64" && p.Frame == 0 && m.general[asm.BP] != framePointer {
		term.Failf("it changes BP, which Go saves only for a routine with a frame")
	}
	m.g.Line = 0
	return m.g.Unsigned(m.arguments.Words[slots-1])
}

func (m *Machine) step() {
	at := m.next
	if at >= len(m.program.Code) {
		term.Failf("it runs past its end")
	}
	in := &m.program.Code[at]
	m.g.Line, m.program.reached[at], m.next = in.Line, true, at+1
	m.program.rules[at].run(m, in.Operands)
}

func defined(flag term.Value) term.Value {
	if flag == undefined {
		term.Failf("it reads a flag that the model leaves undefined")
	}
	return flag
}

func (m *Machine) zeroFlag() term.Value { return m.g.IsZero(m.g.Unsigned(defined(m.result))) }

// constant returns a word that must not depend on the data.
func (m *Machine) constant(v term.Value, what string) uint64 {
	x, ok := m.g.Constant(v)
	if !ok {
		term.Failf("%s depends on the data", what)
	}
	return x.Uint64()
}

// effective returns the address of a memory operand.
func (m *Machine) effective(o asm.Operand) term.Value {
	var base term.Value
	switch o.Register {
	case asm.Arguments:
		base = m.arguments.At(0)
	case asm.Stack:
		if base = m.frame.At(0); m.program.Arch == "arm64" {
			base = m.frame.At(-1) // the link register is saved there
		}
	case asm.Table:
		base = m.table(o.Name).At(0)
	default:
		base = m.general[o.Register]
	}
	if o.Scale != 0 {
		m.refuseAddress(m.general[o.Index])
		base = m.g.Add(base, m.g.Scale(m.general[o.Index], term.Small(o.Scale)))
	}
	return base
}

func (m *Machine) address(o asm.Operand) uint64 {
	return m.constant(m.effective(o), "an address") + uint64(o.Number)
}

func (m *Machine) table(name string) *Region {
	if m.tables[name] == nil {
		var words []term.Value
		for _, x := range m.program.Data[name] {
			words = append(words, m.g.Const(term.Word(x)))
		}
		m.tables[name] = m.NewRegion("the table "+name, false, words)
	}
	return m.tables[name]
}

// get returns a number that is congruent to the word in o, modulo 2^64.
func (m *Machine) get(o asm.Operand) term.Value {
	switch o.Kind {
	case asm.Immediate:
		return m.g.Int(int(o.Number))
	case asm.General:
		return m.general[o.Register]
	case asm.Shifted:
		m.refuseAddress(m.general[o.Register])
		return m.g.Scale(m.g.Unsigned(m.general[o.Register]), term.Pow2(int(o.Number)))
	case asm.Mask:
		return m.masks[o.Register]
	case asm.Vector:
		return m.vectors[o.Register][0]
	}
	return m.load(m.address(o))
}

// word returns the word in o, as an unsigned number.
func (m *Machine) word(o asm.Operand) term.Value { return m.g.Unsigned(m.number(o)) }

// number is get for an operand that must not be an address.
func (m *Machine) number(o asm.Operand) term.Value {
	v := m.get(o)
	m.refuseAddress(v)
	return v
}

func (m *Machine) set(o asm.Operand, v term.Value) {
	switch {
	case o.Kind == asm.Mask:
		m.masks[o.Register] = v
	case o.Kind == asm.Memory:
		m.store(m.address(o), v)
	case o.Register != asm.ZeroRegister:
		m.general[o.Register] = v
	}
}

// lanes returns the first n words of a vector register or of memory. Any beyond those are 0.
func (m *Machine) lanes(o asm.Operand, n int) (v [8]term.Value) {
	if o.Kind == asm.Vector {
		copy(v[:n], m.vectors[o.Register][:])
		return v
	}
	address := m.address(o)
	for i := range n {
		v[i] = m.load(address + uint64(8*i))
	}
	return v
}

func (m *Machine) storeLanes(o asm.Operand, words []term.Value) {
	address := m.address(o)
	for i, v := range words {
		m.store(address+uint64(8*i), v)
	}
}

// add returns a + b + carry as a word, and the carry out.
func (m *Machine) add(a, b, carry term.Value) (word, carryOut term.Value) {
	carryOut, word = m.g.Cut(m.g.Add(m.g.Add(a, b), defined(carry)), 64)
	return word, carryOut
}

// subtract returns a - b - borrow as a word, and the borrow out.
func (m *Machine) subtract(a, b, borrow term.Value) (word, borrowOut term.Value) {
	above, word := m.g.Cut(m.g.Sub(m.g.Sub(a, b), defined(borrow)), 64)
	return word, m.g.Neg(above)
}

func last(o []asm.Operand) asm.Operand { return o[len(o)-1] }

var (
	ret = rule{"-", func(m *Machine, _ []asm.Operand) { m.next = -1 }}
	nop = rule{"-", func(*Machine, []asm.Operand) {}}
)
