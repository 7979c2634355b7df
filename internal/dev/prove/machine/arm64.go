package machine

// This file is the model of arm64's instructions. In OP b, a, z the first operand of the operation is a,
// and where a is left out, it is z. After a subtraction, the carry flag is set if nothing was borrowed.

import (
	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

var arm64Rules = map[string]rule{
	"MOVD": {"ir mr rr rm", func(m *Machine, o []asm.Operand) { m.set(o[1], m.get(o[0])) }},
	"LDP": {"mrr", func(m *Machine, o []asm.Operand) {
		pair := m.lanes(o[0], 2)
		m.set(o[1], pair[0])
		m.set(o[2], pair[1])
	}},
	"STP": {"rrm", func(m *Machine, o []asm.Operand) { m.storeLanes(o[2], []term.Value{m.get(o[0]), m.get(o[1])}) }},

	"ADD": {"ir sr rr irr rrr", func(m *Machine, o []asm.Operand) { m.set(last(o), m.move(m.get(o[1]), m.get(o[0]))) }},
	"SUB": plain((*term.Graph).Sub),
	"AND": plain((*term.Graph).And), "EOR": plain((*term.Graph).Xor),
	"NEG":   {"rr", func(m *Machine, o []asm.Operand) { m.set(o[1], m.g.Neg(m.number(o[0]))) }},
	"MUL":   {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], lowProduct(m, o)) }},
	"UMULH": {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.g.High(m.g.Mul(m.word(o[0]), m.word(o[1])), 64)) }},
	"LSR":   {"irr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.g.High(m.word(o[1]), int(o[0].Number&63))) }},
	"MULW": {"rrr", func(m *Machine, o []asm.Operand) {
		m.set(o[2], m.g.Low(halfProduct(m.g, m.number(o[0]), m.number(o[1])), 32))
	}},
	"UMADDL": {"rrrr", func(m *Machine, o []asm.Operand) {
		m.set(o[3], m.g.Add(m.number(o[1]), halfProduct(m.g, m.number(o[0]), m.number(o[2]))))
	}},
	"EXTR": {"irrr", func(m *Machine, o []asm.Operand) {
		by := int(o[0].Number & 63)
		m.set(o[3], m.g.Join(m.g.High(m.word(o[1]), by), m.g.Low(m.number(o[2]), by), 64-by))
	}},

	"ADC": {"rrr", func(m *Machine, o []asm.Operand) {
		sum, _ := m.add(m.word(o[1]), m.word(o[0]), m.carry)
		m.set(o[2], sum)
	}},
	"ADDS": {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.addSetting(o, term.Zero)) }},
	"ADCS": {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.addSetting(o, m.carry)) }},
	"CMN":  {"rr", func(m *Machine, o []asm.Operand) { m.addSetting(o, term.Zero) }},
	"SUBS": {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.subtractSetting(o, term.One)) }},
	"SBCS": {"rrr", func(m *Machine, o []asm.Operand) { m.set(o[2], m.subtractSetting(o, m.carry)) }},
	"CMP": {"ir rr", func(m *Machine, o []asm.Operand) {
		m.compare(m.get(o[1]), m.get(o[0]))
		m.carry = m.g.Not(defined(m.carry))
	}},

	"CSEL":  {"crrr", func(m *Machine, o []asm.Operand) { m.set(o[3], m.g.Select(m.holds(o[0]), m.word(o[1]), m.word(o[2]))) }},
	"CSET":  {"cr", func(m *Machine, o []asm.Operand) { m.set(o[1], m.holds(o[0])) }},
	"CSETM": {"cr", func(m *Machine, o []asm.Operand) { m.set(o[1], m.g.Neg(m.holds(o[0]))) }},

	"JMP": jumpIf("l", always),
	"BHI": jumpIf("l", higher), "BLS": jumpUnless("l", higher),
	"CBZ": jumpIf("rl", registerIsZero), "CBNZ": jumpUnless("rl", registerIsZero),
	"TBNZ": jumpIf("irl", bitIsSet), "TBZ": jumpUnless("irl", bitIsSet),
	"RET": ret,
	"NOP": nop,

	"FLDPQ": {"mvv", func(m *Machine, o []asm.Operand) {
		words := m.lanes(o[0], 4)
		m.vectors[o[1].Register], m.vectors[o[2].Register] = vector{words[0], words[1]}, vector{words[2], words[3]}
	}},
	"FSTPQ": {"vvm", func(m *Machine, o []asm.Operand) {
		first, second := m.lanes(o[0], 2), m.lanes(o[1], 2)
		m.storeLanes(o[2], append(first[:2], second[:2]...))
	}},
	"FMOVQ": {"mv vm", func(m *Machine, o []asm.Operand) {
		switch {
		case o[1].Kind == asm.Memory:
			m.storeLanes(o[1], m.vectors[o[0].Register][:2])
		case m.address(o[0])%8 == 4:
			below := o[0]
			below.Number -= 4
			words := m.lanes(below, 3)
			m.setQuarters(o[1], quarters(m.g, words[:3])[1:])
		default:
			m.vectors[o[1].Register] = m.lanes(o[0], 2)
		}
	}},
	"VUZP1": {"vvv", func(m *Machine, o []asm.Operand) {
		needArrangement(o, "S4")
		both := m.bothQuarters(o[1], o[0])
		m.setQuarters(o[2], []term.Value{both[0], both[2], both[4], both[6]})
	}},
	"VEXT": {"ivvv", func(m *Machine, o []asm.Operand) {
		if needArrangement(o[1:], "B16"); o[0].Number&^12 != 0 {
			term.Failf("the model has this instruction only for multiples of four bytes")
		}
		m.setQuarters(o[3], m.bothQuarters(o[2], o[1])[o[0].Number/4:])
	}},
	// The only word is UMLAL or UMLAL2 of 32-bit lanes by one lane, which Go's assembler lacks. Its bits are
	// 0Q10 1111 10Lm mmmm 0010 H0nn nnnd dddd: Vd gains half Q of Vn, times lane 2H+L of Vm.
	"WORD": {"i", func(m *Machine, o []asm.Operand) {
		field := func(from, bits int) int { return int(o[0].Number >> from & (1<<bits - 1)) }
		if o[0].Number&^0x403f0bff != 0x2f802000 {
			term.Failf("the prover does not know the word %#x", o[0].Number)
		}
		x := halves(m.g, m.vectors[field(5, 5)][field(30, 1)])
		y, sum := halves(m.g, m.vectors[field(16, 5)][field(11, 1)])[field(21, 1)], &m.vectors[field(0, 5)]
		sum[0], sum[1] = m.g.Add(sum[0], m.g.Mul(x[0], y)), m.g.Add(sum[1], m.g.Mul(x[1], y))
	}},
	"VDUP": {"rv", func(m *Machine, o []asm.Operand) {
		needArrangement(o[1:], "D2")
		m.vectors[o[1].Register] = vector{m.number(o[0]), m.number(o[0])}
	}},
	"VADD":  neon("D2", func(g *term.Graph, a, b, _ term.Value) term.Value { return g.Add(a, b) }),
	"VCMEQ": neon("D2", func(g *term.Graph, a, b, _ term.Value) term.Value { return g.Neg(equalWords(g, a, b)) }),
	"VEOR":  neon("B16", func(g *term.Graph, a, b, _ term.Value) term.Value { return g.Xor(a, b) }),
	"VBIT":  neon("B16", func(g *term.Graph, a, b, z term.Value) term.Value { return g.Or(g.And(b, a), andNot(g, b, z)) }),
}

// plain is an operation that leaves the flags alone.
func plain(op laneOp) rule {
	return rule{"ir sr rr irr rrr", func(m *Machine, o []asm.Operand) { m.set(last(o), op(m.g, m.number(o[1]), m.number(o[0]))) }}
}

func (m *Machine) addSetting(o []asm.Operand, carry term.Value) term.Value {
	return m.setFlags(m.add(m.word(o[1]), m.word(o[0]), carry))
}

func (m *Machine) subtractSetting(o []asm.Operand, carry term.Value) term.Value {
	difference, borrow := m.subtract(m.word(o[1]), m.word(o[0]), m.g.Not(defined(carry)))
	return m.setFlags(difference, m.g.Not(borrow))
}

func (m *Machine) holds(condition asm.Operand) term.Value {
	if condition.Name == "CS" {
		return defined(m.carry)
	}
	return m.g.Not(defined(m.carry))
}

func higher(m *Machine, _ []asm.Operand) term.Value {
	return m.g.And(defined(m.carry), m.g.Not(m.zeroFlag()))
}

func registerIsZero(m *Machine, o []asm.Operand) term.Value { return m.g.IsZero(m.word(o[0])) }
func bitIsSet(m *Machine, o []asm.Operand) term.Value {
	return m.g.Bit(m.number(o[1]), int(o[0].Number))
}

func needArrangement(o []asm.Operand, arrangement string) {
	for _, v := range o {
		if v.Name != arrangement {
			term.Failf("the model has this instruction only for the arrangement %s", arrangement)
		}
	}
}

// neon's op also gets the old lane of the destination.
func neon(arrangement string, op func(g *term.Graph, a, b, z term.Value) term.Value) rule {
	return rule{"vvv", func(m *Machine, o []asm.Operand) {
		needArrangement(o, arrangement)
		b, a, z := m.lanes(o[0], 2), m.lanes(o[1], 2), m.lanes(o[2], 2)
		m.setLanes(o, func(i int) term.Value { return op(m.g, a[i], b[i], z[i]) })
	}}
}

// quarters returns the 32-bit lanes of the words.
func quarters(g *term.Graph, words []term.Value) (all []term.Value) {
	for _, v := range words {
		pair := halves(g, v)
		all = append(all, pair[:]...)
	}
	return all
}

func (m *Machine) bothQuarters(low, high asm.Operand) []term.Value {
	return append(quarters(m.g, m.vectors[low.Register][:2]), quarters(m.g, m.vectors[high.Register][:2])...)
}

// setQuarters takes the first four.
func (m *Machine) setQuarters(z asm.Operand, lanes []term.Value) {
	m.vectors[z.Register] = vector{m.g.Join(lanes[0], lanes[1], 32), m.g.Join(lanes[2], lanes[3], 32)}
}
