package machine

// This file sees to it that a proof for one place in memory holds for any. An address may be copied, moved by
// a number, tested for nil and compared with another. Nothing else may depend on its bits.

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// regionOf returns the region that v points into or near, or nil.
func (m *Machine) regionOf(v term.Value) *Region {
	x, isConstant := m.g.Constant(v)
	if r, offset := m.Locate(x.Uint64()); isConstant && -1<<24 < offset && offset < 1<<24 {
		return r
	}
	return nil
}

func (m *Machine) refuseAddress(v term.Value) {
	if r := m.regionOf(v); r != nil {
		term.Failf("it computes with the address of %s", r.Name)
	}
}

// move returns a + b, of which one may be an address.
func (m *Machine) move(a, b term.Value) term.Value {
	if m.regionOf(a) != nil {
		m.refuseAddress(b)
	}
	return m.g.Add(a, b)
}

// compare sets the flags of a - b, as amd64 has them.
func (m *Machine) compare(a, b term.Value) {
	a, b = m.g.Unsigned(a), m.g.Unsigned(b)
	m.setFlags(m.subtract(a, b, term.Zero))
	switch {
	case !m.checkComparison(a, b):
		m.carry = undefined
	case m.program.Arch == "amd64":
		m.less = m.g.Less(m.g.Signed(a), m.g.Signed(b))
	}
}

// checkComparison fails if the outcome would depend on where the regions lie. Two regions only differ, and then
// not even that is known if one may be the other.
func (m *Machine) checkComparison(a, b term.Value) (ordered bool) {
	r, s := m.regionOf(a), m.regionOf(b)
	if r != s && (r == nil || s == nil || slices.Contains(r.aliases, s) || slices.Contains(s.aliases, r)) {
		term.Failf("it compares an address with what may be the same, or with a number")
	}
	return r == s
}

// alignFrame is the one use of AND on an address: to round the frame's start + 63 down to a multiple of 64. That
// moves the start up by at most 56 bytes, so the routine gets a frame that is shorter by as much.
func (m *Machine) alignFrame(address, mask term.Value) term.Value {
	if address != m.g.Add(m.frame.At(0), m.g.Int(63)) || mask != m.g.Int(-64) {
		term.Failf("it computes with an address")
	}
	m.frame.Words = nil // it is not known where in the frame the aligned part lies
	return m.NewRegion("the aligned frame", true, m.Unknowns(m.program.Frame/8-7)).At(0)
}
