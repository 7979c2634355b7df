package kernel

// This file is the table of families. choice.go chooses among them, and dispatch.go calls them.

import (
	"github.com/modarith/modarith/internal/kernel/internal/generic"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Family is one way to multiply.
type Family uint8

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

	// The rest cannot serve a modulus alone, and so cannot be forced. Their values may change.

	// Truncated multiplies modulo a power of two.
	Truncated
	// IFMALanes works on eight moduli at once, for batches.
	IFMALanes
	// AVX2Lanes is the same for CPUs without IFMA.
	AVX2Lanes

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
	},
	IFMA: {
		Name: "ifma", IsPath: true, Needs: features.IFMA, MinOddBits: 2, MaxOddBits: ifma.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: ifma.DigitBits, Lanes: 1,
		layout: func(bits int) layout {
			n := ifma.Digits(bits)
			return layout{digits: n, size: ifma.Size(n), consts: ifma.ConstsSize(n), work: ifma.WorkSize(n)}
		},
	},
	Generic: {
		Name: "generic", IsPath: true, NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true,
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
	},
	Truncated: {
		Name: "truncated", ConstTime: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, nat.Limbs(bits)) },
	},
	IFMALanes: {
		Name: "ifma-lanes", Needs: features.IFMA, MinOddBits: 65, MaxOddBits: lanes.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: lanes.DigitBits, Lanes: lanes.Count,
		layout: func(bits int) layout { return laneLayout(lanes.Digits(bits), 0, lanes.WorkSize(lanes.Digits(bits))) },
	},
	AVX2Lanes: {
		Name: "avx2-lanes", Needs: features.AVX2, MinOddBits: 65, MaxOddBits: lanes.NarrowMaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 28, Lanes: lanes.Count,
		layout: func(bits int) layout {
			n := lanes.NarrowDigits(bits)
			return laneLayout(n, lanes.NarrowDigitBits(n)-28, lanes.NarrowWorkSize(n))
		},
	},
}

func laneLayout(n, widerBy, work int) layout {
	return layout{digits: n, widerBy: widerBy, size: lanes.Count * n, consts: lanes.Count * (n + 1), work: work}
}

func scalarLayout(bits int) layout {
	return limbLayout(bits, scalar.ConstsSize(nat.Limbs(bits)), scalar.WorkSize(nat.Limbs(bits)))
}
