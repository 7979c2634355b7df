package machine

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// Forbidden stands in a Region for a word that the routine may not touch.
const Forbidden term.Value = -1

// A Region is an array of words that a routine may use. Any access outside the regions ends the proof.
type Region struct {
	Name  string
	Words []term.Value

	g        *term.Graph
	address  uint64
	writable bool
	aliases  []*Region // the inputs that this output may be
	stale    []bool    // the words that a write to an alias would have changed
}

// Regions are 2^32 bytes apart, with their words in the middle.
const regionBits = 32

// NewRegion adds a region that holds a copy of those words.
func (m *Machine) NewRegion(name string, writable bool, words []term.Value) *Region {
	r := &Region{Name: name, Words: slices.Clone(words), g: m.g, writable: writable}
	m.Regions = append(m.Regions, r)
	r.address = uint64(len(m.Regions))<<regionBits | 1<<(regionBits-1)
	return r
}

// At returns the address of word i.
func (r *Region) At(i int) term.Value { return r.g.Const(term.Word(r.address + uint64(8*i))) }

// MayBe declares that callers may pass r at the same address as any of the inputs, and returns r.
//
// The routine still runs with them apart. But it may not compare their addresses, nor read a word of an
// input once it has written that word of r. So it does just the same if they are one.
func (r *Region) MayBe(inputs ...*Region) *Region {
	for _, input := range inputs {
		r.aliases, input.stale = append(r.aliases, input), make([]bool, len(input.Words))
	}
	return r
}

// Locate returns the region around an address, or nil, and the distance from its start in bytes.
func (m *Machine) Locate(address uint64) (r *Region, offset int) {
	if i := address >> regionBits; 1 <= i && i <= uint64(len(m.Regions)) {
		r = m.Regions[i-1]
		return r, int(int64(address - r.address))
	}
	return nil, 0
}

func (m *Machine) find(address uint64, verb string) (r *Region, i int) {
	r, offset := m.Locate(address)
	if r == nil {
		term.Failf("it %s memory that it was not given", verb)
	}
	if i = offset / 8; offset%8 != 0 || i < 0 || i >= len(r.Words) || r.Words[i] == Forbidden {
		term.Failf("it %s byte %d of %s, which the contract does not allow", verb, offset, r.Name)
	}
	return r, i
}

func (m *Machine) load(address uint64) term.Value {
	r, i := m.find(address, "reads")
	if r.stale != nil && r.stale[i] {
		term.Failf("it reads word %d of %s after writing an output that may be at the same address", i, r.Name)
	}
	return r.Words[i]
}

func (m *Machine) store(address uint64, v term.Value) {
	r, i := m.find(address, "writes")
	if !r.writable {
		term.Failf("it writes to %s, which is only an input", r.Name)
	}
	r.Words[i] = v
	for _, input := range r.aliases {
		if i < len(input.stale) {
			input.stale[i] = true
		}
	}
}
