package machine

// This file is the model of amd64's instructions on the general registers. In OP a, b the operand b
// is the destination, and the first operand of the operation; only CMP has its operands in reading order.

import (
	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

var amd64Rules = map[string]rule{
	"MOVQ": {"mr rr rm rv", func(m *Machine, o []asm.Operand) {
		if o[1].Kind == asm.Vector {
			copy(m.vectors[o[1].Register][:], []term.Value{m.number(o[0]), term.Zero})
			return
		}
		m.set(o[1], m.get(o[0]))
	}},
	"MOVL": {"ir", func(m *Machine, o []asm.Operand) { m.set(o[1], m.g.Low(m.get(o[0]), 32)) }},
	"LEAQ": {"mr", func(m *Machine, o []asm.Operand) { m.set(o[1], m.g.Add(m.effective(o[0]), m.g.Int(int(o[0].Number)))) }},

	"CMOVQCS": moveIf(carrySet),
	"CMOVQCC": moveIf(func(m *Machine, _ []asm.Operand) term.Value { return m.g.Not(defined(m.carry)) }),
	"CMOVQNE": moveIf(func(m *Machine, _ []asm.Operand) term.Value { return m.g.Not(m.zeroFlag()) }),

	"ADDQ": {"ir mr rr", func(m *Machine, o []asm.Operand) {
		if a, b := m.get(o[1]), m.get(o[0]); m.regionOf(a) != nil || m.regionOf(b) != nil {
			m.set(o[1], m.move(a, b))
			m.flags = undefinedFlags
			return
		}
		m.set(o[1], m.setFlags(m.add(m.word(o[1]), m.word(o[0]), term.Zero)))
	}},
	"ADCQ": arithmetic((*Machine).add, true),
	"SUBQ": arithmetic((*Machine).subtract, false),
	"SBBQ": arithmetic((*Machine).subtract, true),
	"NEGQ": {"r", func(m *Machine, o []asm.Operand) {
		m.set(o[0], m.setFlags(m.subtract(term.Zero, m.word(o[0]), term.Zero)))
	}},
	"INCQ": count(1),
	"DECQ": count(-1),
	"ADCXQ": {"mr rr", func(m *Machine, o []asm.Operand) {
		m.general[o[1].Register], m.carry = m.add(m.word(o[1]), m.word(o[0]), m.carry)
	}},
	"ADOXQ": {"mr rr", func(m *Machine, o []asm.Operand) {
		m.general[o[1].Register], m.overflow = m.add(m.word(o[1]), m.word(o[0]), m.overflow)
		m.less = undefined
	}},

	"MULXQ": {"mrr rrr", func(m *Machine, o []asm.Operand) {
		high, low := m.g.Cut(m.g.Mul(m.word(asm.Operand{Kind: asm.General, Register: asm.DX}), m.word(o[0])), 64)
		m.set(o[1], low)
		m.set(o[2], high)
	}},
	"IMULQ":  withoutFlags("mr", lowProduct),
	"IMUL3Q": withoutFlags("irr", lowProduct),
	"SHLQ": withoutFlags("ir", func(m *Machine, o []asm.Operand) term.Value {
		return m.g.Scale(m.word(o[1]), term.Pow2(int(o[0].Number&63)))
	}),
	"SHRQ": withoutFlags("ir im", func(m *Machine, o []asm.Operand) term.Value { return m.g.High(m.word(o[1]), int(o[0].Number&63)) }),

	"ANDQ": {"ir", func(m *Machine, o []asm.Operand) {
		if m.regionOf(m.get(o[1])) != nil {
			m.set(o[1], m.alignFrame(m.get(o[1]), m.get(o[0])))
			m.flags = undefinedFlags
			return
		}
		logical((*term.Graph).And, 64).run(m, o)
	}},
	"ORQ":  logical((*term.Graph).Or, 64),
	"XORQ": logical((*term.Graph).Xor, 64),
	"XORL": logical((*term.Graph).Xor, 32),
	"NOTQ": {"r", func(m *Machine, o []asm.Operand) { m.set(o[0], m.g.Complement(m.number(o[0]))) }},
	"TESTQ": {"rr", func(m *Machine, o []asm.Operand) {
		if m.flags = (flags{less: undefined, result: m.get(o[0])}); o[0] != o[1] { // or else it may test an address for nil
			m.result = m.g.And(m.number(o[0]), m.number(o[1]))
		}
	}},
	"CMPQ": {"rr ri rm", func(m *Machine, o []asm.Operand) { m.compare(m.get(o[0]), m.get(o[1])) }},
	"CMPB": {"mi", func(m *Machine, o []asm.Operand) {
		m.setFlags(m.subtract(m.g.Low(m.get(o[0]), 8), m.g.Low(m.get(o[1]), 8), term.Zero))
	}},
	"CLC":             {"-", func(m *Machine, _ []asm.Operand) { m.carry = term.Zero }},
	asm.ClearOverflow: {"-", func(m *Machine, _ []asm.Operand) { m.overflow, m.less = term.Zero, undefined }},

	"JMP": jumpIf("l", always),
	"JEQ": jumpIf("l", zeroSet), "JNE": jumpUnless("l", zeroSet),
	"JZ": jumpIf("l", zeroSet), "JNZ": jumpUnless("l", zeroSet),
	"JCS": jumpIf("l", carrySet), "JCC": jumpUnless("l", carrySet),
	"JLS": jumpIf("l", belowOrSame), "JHI": jumpUnless("l", belowOrSame),
	"JLT": jumpIf("l", less), "JGE": jumpUnless("l", less),
	"JLE": jumpIf("l", lessOrEqual), "JGT": jumpUnless("l", lessOrEqual),
	"JCXZQ": jumpIf("l", func(m *Machine, _ []asm.Operand) term.Value { return m.g.IsZero(m.g.Unsigned(m.general[asm.CX])) }),
	"RET":   ret,
	"NOP":   nop,
}

func belowOrSame(m *Machine, _ []asm.Operand) term.Value {
	return m.g.Or(defined(m.carry), m.zeroFlag())
}
func less(m *Machine, _ []asm.Operand) term.Value { return defined(m.less) }
func lessOrEqual(m *Machine, _ []asm.Operand) term.Value {
	return m.g.Or(defined(m.less), m.zeroFlag())
}

// setFlags sets those of a sum or a difference, and returns the result.
func (m *Machine) setFlags(result, carry term.Value) term.Value {
	m.flags = flags{carry: carry, overflow: undefined, less: undefined, result: result}
	return result
}

func moveIf(condition func(*Machine, []asm.Operand) term.Value) rule {
	return rule{"mr rr", func(m *Machine, o []asm.Operand) {
		m.set(o[1], m.g.Select(condition(m, o), m.word(o[0]), m.word(o[1])))
	}}
}

func arithmetic(op func(m *Machine, a, b, carry term.Value) (result, carryOut term.Value), takesCarry bool) rule {
	return rule{"ir mr rr", func(m *Machine, o []asm.Operand) {
		carry := term.Zero
		if takesCarry {
			carry = m.carry
		}
		m.set(o[1], m.setFlags(op(m, m.word(o[1]), m.word(o[0]), carry)))
	}}
}

// count keeps the carry flag.
func count(step int) rule {
	return rule{"r m", func(m *Machine, o []asm.Operand) {
		m.set(o[0], m.setFlags(m.g.Add(m.number(o[0]), m.g.Int(step)), m.carry))
	}}
}

// logical clears the carry and overflow flags.
func logical(op func(g *term.Graph, a, b term.Value) term.Value, bits int) rule {
	return rule{"ir rr", func(m *Machine, o []asm.Operand) {
		if o[0] != o[1] { // XOR clears a register, whatever it holds
			m.refuseAddress(m.get(o[0]))
			m.refuseAddress(m.get(o[1]))
		}
		m.flags = flags{less: undefined, result: m.g.Low(op(m.g, m.get(o[1]), m.get(o[0])), bits)}
		m.set(o[1], m.result)
	}}
}

func withoutFlags(forms string, op func(*Machine, []asm.Operand) term.Value) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) {
		m.set(last(o), op(m, o))
		m.flags = undefinedFlags
	}}
}

func lowProduct(m *Machine, o []asm.Operand) term.Value {
	return m.g.Unsigned(m.g.Mul(m.word(o[0]), m.word(o[1])))
}
