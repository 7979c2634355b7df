package machine

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// jumpIf returns the rule for a jump to the last operand.
func jumpIf(forms string, condition func(m *Machine, o []asm.Operand) term.Value) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) { m.branch(condition(m, o), int(last(o).Number)) }}
}

// jumpUnless is jumpIf on the opposite condition.
func jumpUnless(forms string, condition func(m *Machine, o []asm.Operand) term.Value) rule {
	return jumpIf(forms, func(m *Machine, o []asm.Operand) term.Value { return m.g.Not(condition(m, o)) })
}

func always(*Machine, []asm.Operand) term.Value       { return term.One }
func carrySet(m *Machine, _ []asm.Operand) term.Value { return defined(m.carry) }
func zeroSet(m *Machine, _ []asm.Operand) term.Value  { return m.zeroFlag() }

func (m *Machine) branch(taken term.Value, target int) {
	switch {
	case taken == term.Zero:
	case taken == term.One:
		m.next = target
	case m.skipsOnlyRegisters(target):
		m.joinWays(taken, target)
	case m.Decide(taken):
		m.next = target
	}
}

// skipsOnlyRegisters reports whether a jump to target passes over code that has no jump, and no memory operand.
func (m *Machine) skipsOnlyRegisters(target int) bool {
	return m.next <= target && target < len(m.program.Code) && !slices.ContainsFunc(m.program.Code[m.next:target], func(in asm.Instruction) bool {
		return in.Op == "RET" || slices.ContainsFunc(in.Operands, func(o asm.Operand) bool {
			return o.Kind == asm.Target || o.Kind == asm.Memory && in.Op != "LEAQ"
		})
	})
}

// joinWays follows a shortcut both ways at once. It runs the code that the jump would skip, and asks
// z3 whether that code leaves a register as it was whenever the jump is taken. If so, the new value is
// right either way. If not, the register may hold anything from here on. It asks for each general register, and
// for all the vectors together. No routine keeps a mask, so it does not ask for those.
func (m *Machine) joinWays(taken term.Value, target int) {
	g, before, line := m.g, m.registers, m.g.Line
	for m.next < target {
		m.step()
	}
	g.Line, m.flags = line, undefinedFlags
	join := func(old []term.Value, now ...*term.Value) {
		q := term.Question{Theory: term.Bits, Given: []term.Value{g.Holds(taken)}, Free: g.Compared}
		var changed []*term.Value
		for i, v := range now {
			if *v != old[i] {
				q.Claims, changed = append(q.Claims, g.Same(g.Unsigned(old[i]), g.Unsigned(*v))...), append(changed, v)
			}
		}
		if !g.Implies(q) {
			for _, v := range changed {
				*v = g.Unknown()
			}
		}
	}
	for i := range m.general {
		join(before.general[i:], &m.general[i])
	}
	var old []term.Value
	var now []*term.Value
	for i := range m.vectors {
		for lane, v := range before.vectors[i] {
			old, now = append(old, v), append(now, &m.vectors[i][lane])
		}
	}
	join(old, now...)
	for i, v := range before.masks {
		if m.masks[i] != v {
			m.masks[i] = g.Unknown()
		}
	}
}
