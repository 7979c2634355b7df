// Package route carries the decisions of package fastpath down to the kernels.
package route

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/sealed"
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

	// Divide is long division in portable Go, for exponents too short to repay
	// any set-up. fastpath reports it as Generic.
	Divide Path = 255
)

// Splits reports whether p needs an odd modulus, and so splits an even one.
func (p Path) Splits() bool { return p == Word || p == ADX || p == IFMA || p == Generic }

// A Plan says which path serves each operation on one modulus. No struct in it
// has more than four fields, so that the compiler keeps it in registers: every
// one-shot call makes a Plan.
type Plan struct {
	Bits int // of the modulus
	Products
	Powers
	Flags
}

// Products is the part of a Plan for products and inverses.
type Products struct {
	Kernel    Path // residues
	Kernel256 Path // residues of four limbs: ADX, Generic, Gnark, or Auto for plain numbers
	Mul       Path // one product of plain numbers: Kernel, Uint256 or Big
	Inverse   Path // Gnark, Big, or Generic for the extended gcd
}

// Powers is the part of a Plan for exponentiation.
type Powers struct {
	// Exponents take Long, which is Kernel or Big, unless they are too short to
	// repay its set-up. Short divides, and takes Gain/2 times as long a product.
	Short, Long Path
	Gain        uint8

	ConstTime Path // for every constant-time operation; Auto if there is none
}

// Flags is the rest of a Plan.
type Flags struct {
	Forced     bool
	IFMA, AVX2 bool // the vector units that slices and batches may use

	// LaneBreakEven is how many jobs of a batch take as long one by one as side by
	// side in the vector lanes, or 0 if the lanes do not serve.
	LaneBreakEven uint8
}

// Uniform returns the plan that has one path serve everything that it can.
func Uniform(bits int, path Path) Plan {
	p := Plan{Bits: bits, Flags: Flags{Forced: true, IFMA: path == IFMA}}
	p.Kernel, p.Mul, p.Short, p.Long, p.Inverse = path, path, path, path, Generic
	if path.Splits() {
		p.ConstTime = path
	}
	if path == Gnark || path == Big {
		p.Inverse = path
	}
	return p
}

// Exp returns the path for a base and an exponent of these lengths.
func (p *Plan) Exp(baseBits, expBits int, prepared bool) Path {
	// Division starts only once the power has outgrown the modulus. Long takes two
	// more products to enter and leave its form, and 1.5 divisions to set up.
	squarings, gain := int64(expBits)-1, int64(p.Gain)
	free := max(bits.Len(uint(p.Bits))-bits.Len(uint(max(baseBits, 1)))-1, 0)
	short, long := 2*gain*(squarings-int64(free)), 4*(squarings+2)
	if !prepared {
		long += 3 * gain
		if p.Long == IFMA { // its Gain is put low, for the sake of short operands
			long -= gain
		}
	}
	if short < long && expBits <= 32 {
		return p.Short
	}
	return p.Long
}

// Sealed is the definition of fastpath.Plan.
type Sealed = sealed.Value[Plan]
