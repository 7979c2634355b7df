package kernel

// This file is the table of families. choice.go chooses among them, and dispatch.go calls them.

import (
	"github.com/modarith/modarith/internal/kernel/internal/generic"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/kernel/internal/radix28"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Family is one way to multiply.
type Family uint8

// The families.
const (
	// None is no family.
	None Family = iota

	// These are the paths: the families that users can force, which package fastpath describes.
	// Their values are public, so a new one goes after the last of them.
	Word
	Float
	ShiftAdd
	Uint256
	Gnark
	ADX
	IFMA
	Generic
	Big
	ARM64
	Radix28

	// The rest cannot serve a modulus alone, and so cannot be forced. Their values may change.

	// Truncated multiplies modulo a power of two.
	Truncated
	// IFMALanes works on eight moduli at once, for batches.
	IFMALanes
	// AVX2Lanes is the same for CPUs without IFMA.
	AVX2Lanes

	// These multiply modulo a square, on the arithmetic of another family modulo its root. They
	// serve only powers, and squared.go describes them.
	ScalarSquared
	GenericSquared
	IFMASquared
	Radix28Squared
	IFMALanesSquared
	AVX2LanesSquared

	familyCount
)

var table = [familyCount]Descriptor{
	Word: {
		Name: "word", IsPath: true, MaxBits: 64, NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	Float: {
		Name: "float", IsPath: true, MaxBits: 64, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	ShiftAdd: {
		Name: "shiftadd", IsPath: true, MaxBits: 256, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, 0) },
	},
	Uint256: {
		Name: "uint256", IsPath: true, MaxBits: 256, DigitBits: 64, Lanes: 1,
		layout: func(int) layout { return limbLayout(256, 4+5, 0) }, // the modulus and its reciprocal
	},
	Gnark: {
		Name: "gnark", IsPath: true, OnlyFields: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	ADX: {
		Name: "adx", IsPath: true, Needs: features.ADX, MinOddBits: 65,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true, layout: scalarLayout,
		squared: ScalarSquared,
	},
	IFMA: {
		Name: "ifma", IsPath: true, Needs: features.IFMA, MinOddBits: 2, MaxOddBits: ifma.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: ifma.DigitBits, Lanes: 1, squared: IFMASquared,
		layout: func(bits int) layout {
			n := ifma.Digits(bits)
			return layout{digits: n, size: ifma.Size(n), consts: ifma.ConstsSize(n), work: ifma.WorkSize(n)}
		},
	},
	Generic: {
		Name: "generic", IsPath: true, NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true,
		squared: GenericSquared,
		layout: func(bits int) layout {
			return limbLayout(bits, generic.ConstsSize(nat.Limbs(bits)), generic.WorkSize(nat.Limbs(bits)))
		},
	},
	Big: {
		Name: "big", IsPath: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, 0) },
	},
	ARM64: {
		Name: "arm64", IsPath: true, Needs: features.ARM64, MinOddBits: 65,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true, layout: scalarLayout,
		squared: ScalarSquared,
	},
	Radix28: {
		Name: "radix28", IsPath: true, MinOddBits: 2, MaxOddBits: radix28.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: radix28.DigitBits, Lanes: 1, squared: Radix28Squared,
		layout: func(bits int) layout {
			n := radix28.Digits(bits)
			return layout{digits: n, size: n, consts: radix28.ConstsSize(n), work: radix28.WorkSize(n)}
		},
	},
	Truncated: {
		Name: "truncated", ConstTime: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, nat.Limbs(bits)) },
	},
	IFMALanes: {
		Name: "ifma-lanes", Needs: features.IFMA, MinOddBits: 65, MaxOddBits: lanes.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: lanes.DigitBits, Lanes: lanes.Count, squared: IFMALanesSquared,
		layout: func(bits int) layout { return laneLayout(lanes.Digits(bits), 0, lanes.WorkSize(lanes.Digits(bits))) },
	},
	AVX2Lanes: {
		Name: "avx2-lanes", Needs: features.AVX2, MinOddBits: 65, MaxOddBits: lanes.NarrowMaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 28, Lanes: lanes.Count, squared: AVX2LanesSquared,
		layout: func(bits int) layout {
			n := lanes.NarrowDigits(bits)
			return laneLayout(n, lanes.NarrowDigitBits(n)-28, lanes.NarrowWorkSize(n))
		},
	},

	// In these rows the bits are those of the square.
	ScalarSquared: {
		Name: "scalar-squared", OnlySquares: true, Needs: scalarNeeds(), MinOddBits: 128*scalar.MinRootLimbs - 127, MaxOddBits: 128 * scalar.MaxRootLimbs,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return squaredLimbLayout(bits, scalar.SquaredWorkSize) },
	},
	GenericSquared: {
		Name: "generic-squared", OnlySquares: true, MinOddBits: 129, MaxOddBits: 1 << 15, // its products never look at the signal
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return squaredLimbLayout(bits, generic.SquaredWorkSize) },
	},
	IFMASquared: {
		Name: "ifma-squared", OnlySquares: true, Needs: features.IFMA, MinOddBits: 129, MaxOddBits: 2 * ifma.MaxRootBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: ifma.DigitBits, Lanes: 1,
		layout: func(bits int) layout {
			n := ifma.RootDigits(rootBits(bits))
			return layout{digits: n, size: 2 * ifma.Size(n), consts: ifma.ConstsSize(n), work: ifma.SquaredWorkSize(n)}
		},
	},
	Radix28Squared: {
		Name: "radix28-squared", OnlySquares: true, MinOddBits: 129, MaxOddBits: radix28.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: radix28.DigitBits, Lanes: 1,
		layout: func(bits int) layout {
			n := radix28.RootDigits(rootBits(bits))
			return layout{digits: n, size: 2 * n, consts: radix28.ConstsSize(n), work: radix28.SquaredWorkSize(n)}
		},
	},
	IFMALanesSquared: {
		Name: "ifma-lanes-squared", OnlySquares: true, Needs: features.IFMA, MinOddBits: 129, MaxOddBits: 2 * lanes.MaxRootBits,
		NeedsOdd: true, Montgomery: true, DigitBits: lanes.DigitBits, Lanes: lanes.Count,
		layout: func(bits int) layout {
			n := lanes.RootDigits(rootBits(bits))
			return laneLayout(n, 0, lanes.SquaredWorkSize(n)).inTwoHalves()
		},
	},
	AVX2LanesSquared: {
		Name: "avx2-lanes-squared", OnlySquares: true, Needs: features.AVX2, MinOddBits: 129, MaxOddBits: 2 * lanes.NarrowMaxBits,
		NeedsOdd: true, Montgomery: true, DigitBits: 28, Lanes: lanes.Count,
		layout: func(bits int) layout {
			n := lanes.NarrowDigits(rootBits(bits))
			return laneLayout(n, lanes.NarrowDigitBits(n)-28, lanes.NarrowSquaredWorkSize(n)).inTwoHalves()
		},
	},
}

// squaredLimbLayout is the layout of a square whose halves are in limbs. Its constants are two
// words of an inverse, the root, and -R modulo the root.
func squaredLimbLayout(bits int, workSize func(limbs int) int) layout {
	n := nat.Limbs(rootBits(bits))
	return layout{digits: n, size: 2 * n, consts: 2 + 2*n, work: workSize(n)}
}

func laneLayout(n, widerBy, work int) layout {
	return layout{digits: n, widerBy: widerBy, size: lanes.Count * n, consts: lanes.Count * (n + 1), work: work}
}

func scalarLayout(bits int) layout {
	return limbLayout(bits, scalar.ConstsSize(nat.Limbs(bits)), scalar.WorkSize(nat.Limbs(bits)))
}
