package fastpath

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/gnark"
	"github.com/modarith/modarith/internal/ifma"
	"github.com/modarith/modarith/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/route"
)

// A Plan tells which path serves each operation on one modulus. The choices
// follow measurements, and may change from one release to the next.
type Plan route.Sealed

// Select returns the plan for m. Any path but Auto is forced on every
// operation; if it cannot serve m here, the error wraps [ErrUnsupported].
func Select(m *big.Int, force Path) (Plan, error) {
	if err := args.Big(m); err != nil {
		return Plan{}, err
	}
	s := shape{bits: m.BitLen(), twos: int(m.TrailingZeroBits())}
	if s.mayUseGnark(force) {
		s.field = gnark.FindBig(m) != gnark.None
	}
	return s.plan(force)
}

// Select256 is [Select] for a uint256.Int.
func Select256(m *uint256.Int, force Path) (Plan, error) {
	if err := args.Uint256(m); err != nil {
		return Plan{}, err
	}
	s := shape{bits: m.BitLen(), twos: nat.TrailingZeros(m[:]), fixed: true}
	if s.mayUseGnark(force) {
		s.field = gnark.Find(nat.Trim(m[:])) != gnark.None
	}
	return s.plan(force)
}

func (p Plan) open() *route.Plan { return (*route.Sealed)(&p).Open() }

// Exp returns the path of an exponentiation on a prepared modulus, given the
// lengths in bits of the base and the exponent.
func (p Plan) Exp(baseBits, expBits int) Path { return public(p.open().Exp(baseBits, expBits, true)) }

// ExpOnce is [Plan.Exp] for a single call, which also pays for the set-up.
func (p Plan) ExpOnce(baseBits, expBits int) Path {
	return public(p.open().Exp(baseBits, expBits, false))
}

func public(p route.Path) Path {
	if p == route.Divide {
		return Generic
	}
	return Path(p)
}

// Mul returns the path of a product of plain numbers on a prepared modulus.
func (p Plan) Mul() Path { return Path(p.open().Mul) }

// ConstTime returns the path of the constant-time operations, or Auto if there
// is none because a variable-time path was forced.
func (p Plan) ConstTime() Path { return Path(p.open().ConstTime) }

// String names the paths of a full-length power, a product, and constant time.
func (p Plan) String() string {
	return fmt.Sprintf("exp %v, mul %v, const-time %v", p.Exp(p.open().Bits, p.open().Bits), p.Mul(), p.ConstTime())
}

// A shape is all that the choice of path needs to know of a modulus.
type shape struct {
	bits, twos int
	field      bool // gnark-crypto has it; only set if mayUseGnark
	fixed      bool // it is a uint256.Int, whose operations never allocate
}

func (s shape) oddBits() int { return s.bits - s.twos }

func (s shape) mayUseGnark(force Path) bool {
	return force == Gnark || force == Auto && s.bits > 250 && !hasADX()
}

func (s shape) plan(force Path) (Plan, error) {
	if force == Auto {
		return Plan(sealed.Seal(s.choose())), nil
	}
	if why := s.refusal(force); why != "" {
		return Plan{}, fmt.Errorf("%w: %v %s", ErrUnsupported, force, why)
	}
	p := route.Uniform(s.bits, route.Path(force))
	if s.twos == 0 && (force == ADX || force == Generic || force == Gnark && s.bits > 64) {
		p.Kernel256 = p.Kernel
	}
	return Plan(sealed.Seal(p)), nil
}

// refusal returns why p cannot serve, or "".
func (s shape) refusal(p Path) string {
	switch {
	case int(p) >= len(names):
		return "is unknown"
	case !p.Available():
		return "is not available on this CPU or in this build"
	case (p == Word || p == Float) && s.bits > 64:
		return "needs a modulus below 2^64"
	case (p == ShiftAdd || p == Uint256) && s.bits > 256:
		return "needs a modulus below 2^256"
	case p == Gnark && !s.field:
		return "needs a field of BN254, BLS12-381, BLS12-377 or secp256k1, or Goldilocks"
	case p == ADX && s.oddBits() <= 64:
		return "needs a modulus whose odd part has more than 64 bits"
	case p == IFMA && (s.oddBits() == 1 || s.oddBits() > ifma.MaxBits):
		return fmt.Sprintf("needs a modulus whose odd part has 2 to %d bits", ifma.MaxBits)
	}
	return ""
}

// The thresholds below come from the sweep that docs/performance.md describes.
const (
	// ifmaFromBits is the narrowest odd part on which IFMA beats ADX.
	ifmaFromBits = 513
	// ifmaOverGenericBits is the same against portable Go.
	ifmaOverGenericBits = 193
	// genericUpToBits is the widest odd part on which portable Go beats the
	// assembly of math/big.
	genericUpToBits = 384
	// divideUpToBits is the widest modulus on which portable long division does.
	divideUpToBits = 1088
)

func (s shape) choose() route.Plan {
	p := route.Plan{Bits: s.bits, Flags: route.Flags{IFMA: hasIFMA(), AVX2: hasAVX2()}}
	p.Inverse = route.Generic
	odd := s.oddBits()
	switch {
	case s.bits <= 64:
		p.Kernel = route.Word
	case hasIFMA() && odd <= ifma.MaxBits && (odd >= ifmaFromBits || !hasADX() && !s.fixed && odd >= ifmaOverGenericBits):
		p.Kernel = route.IFMA
	case hasADX() && odd > 64:
		p.Kernel = route.ADX
	default:
		p.Kernel = route.Generic
	}
	p.ConstTime = p.Kernel
	// At four limbs, gnark-crypto wins only with a spare top bit, and not from
	// behind its assembly's check for ADX.
	if s.field && (s.bits > 256 || s.bits < 256 && !adx.Built) {
		p.Kernel = route.Gnark
	}
	p.Short, p.Long, p.Mul = route.Big, p.Kernel, p.Kernel

	if s.twos == 0 {
		switch {
		case p.Kernel == route.Gnark:
			p.Kernel256 = route.Gnark
		case hasADX():
			p.Kernel256 = route.ADX
		default:
			p.Kernel256 = route.Generic
		}
	}

	switch {
	case s.bits <= 64:
		p.Short = route.Word
	case s.bits <= 256:
		p.Short = route.Uint256
	case s.bits <= divideUpToBits:
		p.Short = route.Divide
	}
	switch {
	case p.Kernel == route.IFMA && odd > 32768: // math/big is no longer quadratic
		p.Gain = 7
	case p.Kernel == route.IFMA:
		p.Gain = uint8(min(odd/128, 20))
	case odd == 1:
		p.Gain = 8
	case p.Kernel == route.Generic || odd > 1024:
		p.Gain = 4
	default:
		p.Gain = 5
	}
	switch {
	case s.bits <= 64:
	case s.bits <= 256 && (s.bits > 192 || s.twos > 0):
		p.Mul = route.Uint256
	case s.bits > 256 && (s.twos > 0 || p.Kernel == route.Generic):
		p.Mul = route.Big
	}
	if p.IFMA && odd > 64 && odd <= lanes.MaxBits {
		p.LaneBreakEven = uint8(min(3+odd/640, 7))
	}
	// On 32-bit CPUs a 64-bit product takes four, and math/big needs just one.
	if p.Kernel == route.Generic && !s.fixed && (odd > genericUpToBits || bits.UintSize == 32 && s.bits > 256) {
		p.Long = route.Big
	}
	return p
}
