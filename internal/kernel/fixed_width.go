package kernel

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel/internal/generic"
	"github.com/modarith/modarith/internal/kernel/internal/gnark"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/kernel/internal/vec"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// The types of this file multiply numbers of one or four limbs with no calculator,
// whose dispatch would take as long as such a product does.

// A Four multiplies residues of four limbs modulo an odd m, with R = 2^256.
type Four struct {
	consts [6]uint64 // as in package generic
	family Family
	field  gnark.Field
}

// NewFour prepares m for a family whose descriptor has HasFour.
func NewFour(f Family, m *[4]uint64) Four {
	four := Four{family: f, field: gnark.Find(nat.Trim(m[:]))}
	generic.SetConsts(four.consts[:], m[:])
	return four
}

// Ready reports whether f came from NewFour.
func (f *Four) Ready() bool { return f.family != None }

// Mul sets z = x*y/R, for x, y < m.
func (f *Four) Mul(z, x, y *[4]uint64) {
	switch f.family {
	case ADX, ARM64:
		scalar.Mul4(z, x, y, &f.consts)
	case Gnark:
		f.field.Mul(z[:], x[:], y[:])
	case Generic:
		generic.Mul4(z, x, y, &f.consts)
	default:
		panic(noCase + "Four.Mul")
	}
}

// InAssembly reports whether MulInAssembly and SqrInAssembly may be called.
func (f *Four) InAssembly() bool { return f.family == scalarFamily() }

// MulInAssembly sets z = x*y/R, for x < m and any y. Unlike Mul it is inlined, so that its caller
// calls the assembly itself.
func (f *Four) MulInAssembly(z, x, y *[4]uint64) { scalar.Mul4(z, x, y, &f.consts) }

// SqrInAssembly sets z = x*x/R, for x < m, and is inlined too.
func (f *Four) SqrInAssembly(z, x *[4]uint64) { scalar.Sqr4(z, x, &f.consts) }

// A WordVariant multiplies plain words in the families that exist to be compared with Word.
type WordVariant struct {
	family  Family
	m       uint64
	inverse float64
}

// NewWordVariant prepares m > 0.
func NewWordVariant(f Family, m uint64) WordVariant { return WordVariant{f, m, word.FloatInverse(m)} }

// Ready reports whether the family is Float or ShiftAdd, the two that a WordVariant serves.
func (v *WordVariant) Ready() bool { return v.family == Float || v.family == ShiftAdd }

// Mul returns x*y mod m, for x, y < m.
func (v *WordVariant) Mul(x, y uint64) uint64 {
	if v.family == Float {
		return word.FloatMul(x, y, v.m, v.inverse)
	}
	return word.ShiftAddMul(x, y, v.m)
}

// WordLanes is how many powers ExpWordLanes takes.
const WordLanes = lanes.Count

// HasWordLanes reports whether ExpWordLanes may be called.
func HasWordLanes() bool { return IFMALanes.Available() }

// ExpWordLanes sets z[i] = x[i]^e[i] modulo the odd m[i].M.
func ExpWordLanes(z, x, e *[WordLanes]uint64, m *[WordLanes]word.Montgomery) {
	lanes.ExpWords(z, x, e, m)
}

// WordSlices multiplies slices of words on the vector units. Each method does a prefix
// of the slices, perhaps empty, and returns its length.
type WordSlices = vec.Word

// NewWordSlices prepares m > 0 for the vector units in the set.
func NewWordSlices(m uint64, units features.Set) WordSlices {
	return vec.NewWord(m, units.Has(features.IFMA), units.Has(features.AVX2))
}

// WordWalks is random walks modulo a word.
type WordWalks = vec.Walks

// How many walks a WordWalks has, and how many factors.
const (
	Walkers = vec.Walkers
	Jumps   = vec.Jumps
)

// NewWordWalks prepares the odd m, and factors below it.
func NewWordWalks(m uint64, factors, jumps *[Jumps]uint64) *WordWalks {
	return vec.NewWalks(m, factors, jumps, HasWordLanes())
}

// WideSlices multiplies slices of numbers of four limbs on the vector units. Each method does a
// prefix of the slices, perhaps empty, and returns its length.
type WideSlices struct {
	wide           vec.Wide
	products, sums bool // whether the units serve Mul and Scale, and Dot

	// Factor is the number by which Scale divides, modulo m.
	Factor uint256.Int
}

// NewWideSlices prepares m > 0 for the vector units in the set.
func NewWideSlices(m *uint256.Int, units features.Set) WideSlices {
	s := WideSlices{sums: units.Has(features.IFMA)}
	if s.products = s.sums && m[0]&1 == 1; s.products {
		var heap arena.Arena
		s.wide = vec.NewWide(m[:], nat.PowerOfTwo(2*vec.WideBits, nat.Trim(m[:]), &heap, nil))
		copy(s.Factor[:], nat.PowerOfTwo(vec.WideBits, nat.Trim(m[:]), &heap, nil))
	}
	return s
}

// Serves reports whether Mul and Scale may be called.
func (s *WideSlices) Serves() bool { return s.products }

// Mul sets z[i] = a[i]*b[i] mod m.
func (s *WideSlices) Mul(z, a, b []uint256.Int) int { return s.wide.Mul(z, a, b) }

// Scale sets z[i] = a[i]*f/Factor mod m, for f < m.
func (s *WideSlices) Scale(z, a []uint256.Int, f *uint256.Int) int { return s.wide.Scale(z, a, f) }

// Dot adds each a[i]*b[i] to sum.
func (s *WideSlices) Dot(sum *[10]uint64, a, b []uint256.Int) int {
	if !s.sums {
		return 0
	}
	return vec.DotWide(sum, a, b)
}
