package machine

// This file is the model of amd64's instructions on vectors and masks. In OP b, a, k, z the first
// operand of the operation is a. The mask k is optional, and where it has a 0, z keeps its lane.

import (
	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

type vector = [8]term.Value

var avxRules = map[string]rule{
	"VMOVDQU":   {"mv vm", moveVector},
	"VMOVDQU64": {"mv vm mkv", moveVector},
	"VMOVDQA64": {"vv vkv", moveVector},
	"VMOVDQA64.Z": {"vkv", func(m *Machine, o []asm.Operand) {
		v := m.lanes(o[0], o[2].Lanes)
		m.vectors[o[2].Register] = vector{}
		m.setLanes(o, func(i int) term.Value { return v[i] })
	}},
	"VMOVQ": {"vm", func(m *Machine, o []asm.Operand) { m.set(o[1], m.get(o[0])) }},
	"VPBROADCASTQ": {"mv rv", func(m *Machine, o []asm.Operand) {
		v := m.number(o[0])
		m.setLanes(o, func(int) term.Value { return v })
	}},
	"VZEROUPPER": {"-", func(m *Machine, _ []asm.Operand) {
		for i := range 16 {
			clear(m.vectors[i][2:])
		}
	}},

	"VPADDQ": laneByLane((*term.Graph).Add),
	"VPSUBQ": laneByLane((*term.Graph).Sub),
	"VPAND":  laneByLane((*term.Graph).And), "VPANDQ": laneByLane((*term.Graph).And),
	"VPOR": laneByLane((*term.Graph).Or), "VPORQ": laneByLane((*term.Graph).Or),
	"VPXOR": laneByLane((*term.Graph).Xor), "VPXORQ": laneByLane((*term.Graph).Xor),
	"VPANDN": laneByLane(andNot),
	"VPMINUQ": laneByLane(func(g *term.Graph, a, b term.Value) term.Value {
		a, b = g.Unsigned(a), g.Unsigned(b)
		return g.Select(g.Less(a, b), a, b)
	}),
	"VPMAXUQ": laneByLane(func(g *term.Graph, a, b term.Value) term.Value {
		a, b = g.Unsigned(a), g.Unsigned(b)
		return g.Select(g.Less(a, b), b, a)
	}),

	"VPMULUDQ":    laneByLane(halfProduct),
	"VPMADD52LUQ": multiplyAdd((*term.Graph).Low),
	"VPMADD52HUQ": multiplyAdd((*term.Graph).High),

	"VPSLLQ": shift("ivv", shiftLeft), "VPSLLVQ": shift("vvv", shiftLeft),
	"VPSRLQ": shift("ivv", shiftRight), "VPSRLVQ": shift("vvv mvv", shiftRight),
	"VPSRAQ": shift("ivv", func(g *term.Graph, v term.Value, by int) term.Value { return g.High(g.Signed(v), by) }),

	"VALIGNQ": shuffle("ivvv", 8, func(_ *term.Graph, a, b vector, control, i int) term.Value {
		return append(b[:], a[:]...)[i+control&7]
	}),
	"VSHUFI64X2": shuffle("ivvv", 8, func(_ *term.Graph, a, b vector, control, i int) term.Value {
		return [...]vector{a, b}[i/4][2*(control>>(i&6)&3)+i&1]
	}),
	"VPUNPCKLQDQ": shuffle("vvv", 8, func(_ *term.Graph, a, b vector, _, i int) term.Value { return [...]vector{a, b}[i&1][i&6] }),
	"VPUNPCKHQDQ": shuffle("vvv", 8, func(_ *term.Graph, a, b vector, _, i int) term.Value { return [...]vector{a, b}[i&1][i|1] }),
	"VPERMQ":      shuffle("vvv", 8, func(g *term.Graph, a, b vector, _, i int) term.Value { return g.Pick(g.Low(a[i], 3), b[:], b[0]) }),
	"VPBLENDD": shuffle("ivvv imvv", 4, func(g *term.Graph, a, b vector, control, i int) term.Value {
		low, high := [...]vector{a, b}[control>>(2*i)&1][i], [...]vector{a, b}[control>>(2*i+1)&1][i]
		if low == high {
			return low
		}
		return g.Join(g.Low(low, 32), g.High(g.Unsigned(high), 32), 32)
	}),
	"VPERMI2Q": {"vvv", func(m *Machine, o []asm.Operand) {
		needLanes(o[2], 8)
		b, a, index := m.lanes(o[0], 8), m.lanes(o[1], 8), m.lanes(o[2], 8)
		m.setLanes(o, func(i int) term.Value { return m.g.Pick(m.g.Low(index[i], 4), append(a[:], b[:]...), a[0]) })
	}},
	"VBLENDVPD": {"vvvv", func(m *Machine, o []asm.Operand) {
		signs, b, a := m.lanes(o[0], 8), m.lanes(o[1], 8), m.lanes(o[2], 8)
		m.setLanes(o, func(i int) term.Value { return m.g.Select(m.g.High(m.g.Unsigned(signs[i]), 63), b[i], a[i]) })
	}},

	"VPCMPEQQ": compare("vvk mvv", func(g *term.Graph, a, b term.Value, _ int) term.Value { return equalWords(g, a, b) }),
	"VPCMPGTQ": compare("vvv", func(g *term.Graph, a, b term.Value, _ int) term.Value { return g.Less(g.Signed(b), g.Signed(a)) }),
	"VPCMPUQ":  compare("ivvk", predicate((*term.Graph).Unsigned)),
	"VPCMPQ":   compare("ivvk", predicate((*term.Graph).Signed)),
	"VPTESTMQ": compare("vvk vvkk", func(g *term.Graph, a, b term.Value, _ int) term.Value {
		return g.Not(equalWords(g, g.And(a, b), term.Zero))
	}),
	"VPTEST": {"vv", func(m *Machine, o []asm.Operand) {
		g, b, a := m.g, m.lanes(o[0], 8), m.lanes(o[1], 8)
		var both, onlyB term.Value
		for i := range o[1].Lanes {
			both, onlyB = g.Or(both, g.And(a[i], b[i])), g.Or(onlyB, andNot(g, a[i], b[i]))
		}
		m.setFlags(both, equalWords(g, onlyB, term.Zero))
	}},

	"KMOVB":    {"kr rk", func(m *Machine, o []asm.Operand) { m.set(o[1], m.g.Low(m.number(o[0]), 8)) }},
	"KADDQ":    {"kkk", func(m *Machine, o []asm.Operand) { m.set(o[2], m.g.Add(m.get(o[1]), m.get(o[0]))) }},
	"KXORQ":    {"kkk", func(m *Machine, o []asm.Operand) { m.set(o[2], m.g.Xor(m.get(o[1]), m.get(o[0]))) }},
	"KSHIFTRQ": shiftMask(shiftRight, 64), "KSHIFTRB": shiftMask(shiftRight, 8), "KSHIFTLB": shiftMask(shiftLeft, 8),
	"KUNPCKBW": joinMasks(8), "KUNPCKWD": joinMasks(16), "KUNPCKDQ": joinMasks(32),
	"KORTESTB": testMasks(8), "KORTESTW": testMasks(16), "KORTESTD": testMasks(32), "KORTESTQ": testMasks(64),

	// SSE's instructions have two operands, and keep the lanes above their two.
	"MOVO":  sse("vv", func(_ *term.Graph, _, b term.Value) term.Value { return b }),
	"MOVOU": sse("mv vm", func(_ *term.Graph, _, b term.Value) term.Value { return b }),
	"PAND":  sse("vv", (*term.Graph).And), "POR": sse("vv", (*term.Graph).Or), "PXOR": sse("vv", (*term.Graph).Xor),
	"PADDL":   sse("vv", inHalves((*term.Graph).Add)),
	"PCMPEQL": sse("vv", inHalves(func(g *term.Graph, a, b term.Value) term.Value { return g.Neg(g.Equal(a, b)) })),
	"PSHUFD": {"ivv", func(m *Machine, o []asm.Operand) {
		v := m.lanes(o[1], 2)
		half := func(i int) term.Value {
			from := int(o[0].Number) >> (2 * i) & 3
			return halves(m.g, v[from/2])[from%2]
		}
		copy(m.vectors[o[2].Register][:], []term.Value{m.g.Join(half(0), half(1), 32), m.g.Join(half(2), half(3), 32)})
	}},
}

// A laneOp makes a word from two.
type laneOp = func(g *term.Graph, a, b term.Value) term.Value

func halfProduct(g *term.Graph, a, b term.Value) term.Value { return g.Mul(g.Low(a, 32), g.Low(b, 32)) }

func andNot(g *term.Graph, a, b term.Value) term.Value { return g.And(g.Complement(a), b) }

func equalWords(g *term.Graph, a, b term.Value) term.Value {
	return g.Equal(g.Unsigned(a), g.Unsigned(b))
}

func needLanes(o asm.Operand, n int) {
	if o.Lanes != n {
		term.Failf("the model has this instruction only for %d lanes", n)
	}
}

// setLanes writes the last operand, under the mask if there is one, and clears the lanes above it.
func (m *Machine) setLanes(o []asm.Operand, lane func(i int) term.Value) {
	var result vector
	z, mask := last(o), o[len(o)-2]
	for i := range z.Lanes {
		enabled := term.One
		if mask.Kind == asm.Mask {
			enabled = m.g.Bit(m.get(mask), i)
		}
		if result[i] = m.vectors[z.Register][i]; enabled != term.Zero {
			result[i] = m.g.Select(enabled, lane(i), result[i])
		}
	}
	m.vectors[z.Register] = result
}

// moveVector reads every lane of a masked load, which the CPU need not.
func moveVector(m *Machine, o []asm.Operand) {
	if last(o).Kind == asm.Memory {
		m.storeLanes(o[1], m.vectors[o[0].Register][:o[0].Lanes])
		return
	}
	v := m.lanes(o[0], last(o).Lanes)
	m.setLanes(o, func(i int) term.Value { return v[i] })
}

func laneByLane(op laneOp) rule {
	return rule{"vvv mvv vvkv", func(m *Machine, o []asm.Operand) {
		b, a := m.lanes(o[0], o[1].Lanes), m.lanes(o[1], o[1].Lanes)
		m.setLanes(o, func(i int) term.Value { return op(m.g, a[i], b[i]) })
	}}
}

func multiplyAdd(half func(g *term.Graph, product term.Value, bits int) term.Value) rule {
	return rule{"vvv mvv vvkv", func(m *Machine, o []asm.Operand) {
		g, b, a, sum := m.g, m.lanes(o[0], o[1].Lanes), m.lanes(o[1], 8), m.lanes(last(o), 8)
		m.setLanes(o, func(i int) term.Value { return g.Add(sum[i], half(g, g.Mul(g.Low(a[i], 52), g.Low(b[i], 52)), 52)) })
	}}
}

// A shiftOp takes a count of at most 64, which leaves nothing of the word, as any greater count would.
type shiftOp = func(g *term.Graph, v term.Value, by int) term.Value

func shiftLeft(g *term.Graph, v term.Value, by int) term.Value {
	return g.Scale(g.Unsigned(v), term.Pow2(by))
}
func shiftRight(g *term.Graph, v term.Value, by int) term.Value { return g.High(g.Unsigned(v), by) }

func shift(forms string, op shiftOp) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) {
		v := m.lanes(o[1], 8)
		m.setLanes(o, func(i int) term.Value {
			count := uint64(o[0].Number)
			if o[0].Kind != asm.Immediate {
				count = m.constant(m.lanes(o[0], o[1].Lanes)[i], "a shift")
			}
			return op(m.g, v[i], int(min(count, 64)))
		})
	}}
}

// shuffle's control is the immediate operand, if there is one.
func shuffle(forms string, lanes int, lane func(g *term.Graph, a, b vector, control, i int) term.Value) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) {
		needLanes(last(o), lanes)
		b, a := m.lanes(o[len(o)-3], lanes), m.lanes(o[len(o)-2], lanes)
		m.setLanes(o, func(i int) term.Value { return lane(m.g, a, b, int(o[0].Number), i) })
	}}
}

type comparison = func(g *term.Graph, a, b term.Value, predicate int) term.Value

// compare gives a mask a bit for each lane, or a vector all ones in each lane that passes.
func compare(forms string, test comparison) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) {
		g, predicate := m.g, int(o[0].Number)
		if o[0].Kind == asm.Immediate {
			o = o[1:]
		}
		b, a, passed := m.lanes(o[0], o[1].Lanes), m.lanes(o[1], 8), make([]term.Value, o[1].Lanes)
		for i := range passed {
			g.MarkCompared(a[i])
			if passed[i] = test(g, a[i], b[i], predicate); len(o) == 4 {
				passed[i] = g.And(passed[i], g.Bit(m.get(o[2]), i))
			}
		}
		if last(o).Kind == asm.Mask {
			m.set(last(o), g.Pack(passed))
		} else {
			m.setLanes(o, func(i int) term.Value { return g.Neg(passed[i]) })
		}
	}}
}

func predicate(view func(*term.Graph, term.Value) term.Value) comparison {
	return func(g *term.Graph, a, b term.Value, predicate int) term.Value {
		switch a, b = view(g, a), view(g, b); predicate {
		case 0:
			return g.Equal(a, b)
		case 5:
			return g.Not(g.Less(a, b))
		case 6:
			return g.Less(b, a)
		}
		term.Failf("the model lacks the predicate %d", predicate)
		return 0
	}
}

func shiftMask(op shiftOp, bits int) rule {
	return rule{"ikk", func(m *Machine, o []asm.Operand) {
		m.set(o[2], m.g.Low(op(m.g, m.g.Low(m.get(o[1]), bits), int(min(64, uint64(o[0].Number)))), bits))
	}}
}

func joinMasks(bits int) rule {
	return rule{"kkk", func(m *Machine, o []asm.Operand) {
		m.set(o[2], m.g.Join(m.g.Low(m.get(o[0]), bits), m.g.Low(m.get(o[1]), bits), bits))
	}}
}

func testMasks(bits int) rule {
	return rule{"kk", func(m *Machine, o []asm.Operand) {
		either := m.g.Low(m.g.Or(m.get(o[0]), m.get(o[1])), bits)
		m.setFlags(either, m.g.Equal(either, m.g.Const(term.Ones(bits))))
	}}
}

func sse(forms string, op laneOp) rule {
	return rule{forms, func(m *Machine, o []asm.Operand) {
		b := m.lanes(o[0], 2)
		if o[1].Kind == asm.Memory {
			m.storeLanes(o[1], b[:2])
			return
		}
		z := &m.vectors[o[1].Register]
		z[0], z[1] = op(m.g, z[0], b[0]), op(m.g, z[1], b[1])
	}}
}

func halves(g *term.Graph, v term.Value) [2]term.Value {
	high, low := g.Cut(g.Unsigned(v), 32)
	return [2]term.Value{low, high}
}

// inHalves applies op to lanes of 32 bits.
func inHalves(op laneOp) laneOp {
	return func(g *term.Graph, a, b term.Value) term.Value {
		x, y := halves(g, a), halves(g, b)
		return g.Join(g.Low(op(g, x[0], y[0]), 32), g.Low(op(g, x[1], y[1]), 32), 32)
	}
}
