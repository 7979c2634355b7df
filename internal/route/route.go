// Package route carries the decisions of package fastpath down to the kernels,
// along with the errors that several public packages share.
package route

import (
	"math/bits"

	"github.com/modarith/modarith/internal/sealed"
)

// Path is fastpath.Path, for the packages below it.
type Path uint8

// The paths, which fastpath describes.
const (
	Auto Path = iota
	Word
	Float
	ShiftAdd
	Uint256
	Gnark
	ADX
	IFMA
	Generic
	Big
)

// Splits reports whether p needs an odd modulus, and so splits an even one.
func (p Path) Splits() bool { return p == Word || p == ADX || p == IFMA || p == Generic }

// A Plan says which path serves each operation on one modulus.
type Plan struct {
	Bits int // of the modulus

	Kernel    Path // residues
	Kernel256 Path // residues of four limbs: ADX, Generic, Gnark, or Auto for plain numbers
	Mul       Path // one product of plain numbers: Kernel, Uint256 or Big
	Inverse   Path // Gnark, Big, or Word and Generic for the extended gcd
	ConstTime Path // Auto if a variable-time path was forced

	// Exponents take Long (Kernel or Big) from a number of bits, which is
	// greater if the set-up is still to pay, and else Short, which is as Mul.
	Short, Long            Path
	LongFrom, LongFromOnce int

	Forced bool

	// The vector units that slices and batches may use.
	IFMA, AVX2 bool
}

// Exp returns the path for a base and an exponent of these lengths.
func (p *Plan) Exp(baseBits, expBits int, prepared bool) Path {
	from := p.LongFromOnce
	if prepared {
		from = p.LongFrom
	}
	// Division starts only once the power has outgrown the modulus.
	free := max(bits.Len(uint(p.Bits))-bits.Len(uint(max(baseBits, 1)))-1, 0)
	if expBits-free < from {
		return p.Short
	}
	return p.Long
}

// Sealed is the definition of fastpath.Plan.
type Sealed = sealed.Value[Plan]
