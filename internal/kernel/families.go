package kernel

import (
	"math"
	"runtime"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel/internal/generic"
	"github.com/modarith/modarith/internal/kernel/internal/gnark"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/kernel/internal/mathbig"
	"github.com/modarith/modarith/internal/kernel/internal/scalar"
	"github.com/modarith/modarith/internal/kernel/internal/truncated"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// This file is the table of families, the choice among them, and the calculator's calls
// into them. A family on limbs needs a constant, a row, a case in setConsts, and one in
// Mul or mulPortable; all else has a default.
//
// The calls are switches, because a call through a function value
// or an interface would move every operand to the heap.

// A Family is one way to multiply.
type Family uint8

// The families that users can force, which package fastpath describes. Their values
// are public, so a new one goes last.
const (
	None Family = iota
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
)

// The families that cannot serve a modulus alone, and so cannot be forced.
const (
	// Truncated multiplies modulo a power of two.
	Truncated Family = firstHidden + iota
	// IFMALanes works on eight moduli at once, for batches.
	IFMALanes
	// AVX2Lanes is the same for CPUs without IFMA.
	AVX2Lanes

	firstHidden = 16
)

var table = [...]Descriptor{
	Word: {
		Name: "word", MaxBits: 64, NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	Float: {
		Name: "float", MaxBits: 64, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	ShiftAdd: {
		Name: "shiftadd", MaxBits: 256, DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, 0) },
	},
	Uint256: {
		Name: "uint256", MaxBits: 256, DigitBits: 64, Lanes: 1,
		layout: func(int) layout { return limbLayout(256, 4+5, 0) }, // the modulus and its reciprocal
	},
	Gnark: {
		Name: "gnark", OnlyFields: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true,
		layout: func(bits int) layout { return limbLayout(bits, 1, 0) },
	},
	ADX: {
		Name: "adx", Needs: features.ADX, MinOddBits: 65,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true, layout: scalarLayout,
	},
	IFMA: {
		Name: "ifma", Needs: features.IFMA, MinOddBits: 2, MaxOddBits: ifma.MaxBits,
		NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: ifma.DigitBits, Lanes: 1,
		layout: func(bits int) layout {
			n := ifma.Digits(bits)
			return layout{digits: n, size: ifma.Size(n), consts: ifma.ConstsSize(n), work: ifma.WorkSize(n)}
		},
	},
	Generic: {
		Name: "generic", NeedsOdd: true, ConstTime: true, Montgomery: true, DigitBits: 64, Lanes: 1, HasFour: true,
		layout: func(bits int) layout {
			return limbLayout(bits, generic.ConstsSize(nat.Limbs(bits)), generic.WorkSize(nat.Limbs(bits)))
		},
	},
	Big: {
		Name: "big", DigitBits: 64, Lanes: 1,
		layout: func(bits int) layout { return limbLayout(bits, 0, 0) },
	},
	ARM64: {
		Name: "arm64", Needs: features.ARM64, MinOddBits: 65,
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

// scalarFamily returns the family that package scalar is on this kind of CPU.
func scalarFamily() Family {
	if runtime.GOARCH == "arm64" {
		return ARM64
	}
	return ADX
}

// FastestConstTime returns the fastest family that is constant time.
func FastestConstTime(s Shape, cpu features.Set) Family {
	hasScalar := table[scalarFamily()].serves(s, cpu)
	switch {
	case s.Bits <= 64:
		return Word
	case table[IFMA].serves(s, cpu) &&
		(s.OddBits >= tuning.IFMAOverADXBits || !hasScalar && !s.OnStack && s.OddBits >= tuning.IFMAOverGenericBits):
		return IFMA
	case hasScalar:
		return scalarFamily()
	}
	return Generic
}

// GnarkMayWin reports whether Gnark would beat FastestConstTime on a modulus of that
// many bits, if the modulus is one of Fields. It never beats our assembly. It beats Generic on six
// limbs, and on four if the top bit is spare, which its method exploits. The latter holds
// only in a build without assembly: in one with it, each of gnark-crypto's products first
// enters assembly, finds that the CPU lacks ADX, and calls back into Go.
func GnarkMayWin(bits int, cpu features.Set) bool {
	return !cpu.Has(table[scalarFamily()].Needs) && (bits > 256 || bits > 192 && bits < 256 && !scalar.Built)
}

// FastestFour returns the fastest family for type Four, given the one for limbs.
func FastestFour(onLimbs Family, cpu features.Set) Family {
	switch {
	case onLimbs == Gnark:
		return Gnark
	case cpu.Has(table[scalarFamily()].Needs):
		return scalarFamily()
	}
	return Generic
}

// FastestLanes returns the family in which a batch runs, or None, and how many jobs
// take as long one by one as a whole group does in its lanes.
func FastestLanes(s Shape, cpu features.Set) (f Family, breakEven int) {
	if table[IFMALanes].serves(s, cpu) {
		return IFMALanes, min(tuning.LaneBreakEven+s.OddBits/tuning.BitsPerLaneBreakEven, tuning.MaxLaneBreakEven)
	}
	switch {
	case !table[AVX2Lanes].serves(s, cpu):
		return None, 0
	case s.OddBits <= tuning.ShortAVX2LaneBits:
		return AVX2Lanes, tuning.ShortAVX2LaneBreakEven
	}
	return AVX2Lanes, tuning.AVX2LaneBreakEven
}

// Gain compares f with plain arithmetic, which multiplies and then divides by the modulus.
// If a plain product takes the time P, a product in f takes 2P/gain, and preparing the
// modulus for f takes setUp*P/2. plan.Plan.Exp weighs the two.
func (f Family) Gain(oddBits int) (gain, setUp int) {
	switch {
	case f == IFMA && oddBits > tuning.HugeIFMABits:
		return tuning.HugeIFMAGain, 2
	case f == IFMA:
		// This understates the gain, since plain products are cheap while the power is still
		// short. That makes each product in f seem dearer, so the set-up counts for less.
		return min(oddBits/tuning.IFMABitsPerGain, tuning.MaxIFMAGain), 2
	case oddBits == 1:
		return tuning.PowerOfTwoGain, 3
	case f == Generic || oddBits > tuning.WideGainBits:
		return tuning.WideScalarGain, 3
	}
	return tuning.ScalarGain, 3
}

// ForOneLimb returns the family to use in place of f, if the odd part of a longer
// modulus turns out to have just one limb.
func (f Family) ForOneLimb() Family {
	if f == Generic {
		return Word
	}
	return f
}

// Fields returns the moduli that the gnark family serves. The caller must not change them.
func Fields() [][]uint64 { return gnark.Moduli() }

// IsField reports whether m, which has no leading zero limbs, is one of Fields.
func IsField(m []uint64) bool { return gnark.Find(m) != gnark.None }

// A context is the constants, the scratch and the stop signal of a calculator.
type context = scalar.Context

// setConsts fills k.consts for the modulus k.m. newLanes does so for the lanes.
func (k *Modulus) setConsts(a *arena.Arena, stop cancel.Signal) {
	switch k.family {
	case Word:
		k.consts[0] = nat.WordInverse(k.m[0])
	case ADX, ARM64:
		scalar.SetConsts(k.consts, k.m, stop)
	case Generic:
		generic.SetConsts(k.consts, k.m)
	case IFMA:
		ifma.SetConsts(k.consts, k.m, k.digits, a)
	case Float:
		k.consts[0] = math.Float64bits(word.FloatInverse(k.m[0]))
	case Gnark:
		k.consts[0] = uint64(gnark.Find(k.m))
	case Uint256:
		clear(k.consts[copy(k.consts, k.m):])
		reciprocal := uint256.Reciprocal((*uint256.Int)(k.consts))
		copy(k.consts[4:], reciprocal[:])
	}
}

// Mul sets z = x*y/R.
func (c *Calc) Mul(z, x, y []uint64) {
	if c.skips(1) {
		return
	}
	switch c.family {
	case ADX, ARM64:
		scalar.Mul(z, x, y, &c.context)
	case IFMA:
		ifma.Mul(z, x, y, c.Consts, c.Work, c.digits, c.lanes, c.Public)
	case IFMALanes:
		lanes.Mul(z, x, y, c.Consts, c.Work)
	case AVX2Lanes:
		lanes.NarrowMul(z, x, y, c.Consts, c.Work)
	default:
		c.mulPortable(z, x, y)
	}
}

// MulTwo sets z0 = x0*y0/R and z1 = x1*y1/R, which may be faster than one after the other.
// Neither output is an input of the other product.
func (c *Calc) MulTwo(z0, x0, y0, z1, x1, y1 []uint64) {
	if c.family != IFMALanes || !lanes.MulTwo(z0, x0, y0, z1, x1, y1, c.Consts) {
		c.Apply(Product, z0, x0, y0)
		c.Apply(Product, z1, x1, y1)
	}
}

// mulPortable is apart from Mul so that the assembly's callers keep a small frame.
func (c *Calc) mulPortable(z, x, y []uint64) {
	switch c.family {
	case Generic:
		generic.Mul(z, x, y, c.Consts, c.Work, c.Stop)
	case Truncated:
		truncated.Mul(z[:c.size-c.idle], x, y, c.Work, c.Stop)
	case Word:
		z[0] = c.word().Mul(x[0], y[0])
	case Gnark:
		gnark.Field(c.Consts[0]).Mul(z, x, y)
	case Float:
		z[0] = word.FloatMul(x[0], y[0], c.m[0], math.Float64frombits(c.Consts[0]))
	case ShiftAdd:
		if len(z) == 1 {
			z[0] = word.ShiftAddMul(x[0], y[0], c.m[0])
		} else {
			nat.ShiftAddMul(z, x, y, c.m)
		}
	case Uint256:
		(*uint256.Int)(z).MulModWithReciprocal((*uint256.Int)(x), (*uint256.Int)(y), (*uint256.Int)(c.Consts), (*[5]uint64)(c.Consts[4:]))
	case Big:
		mathbig.Mul(z, x, y, c.m, c.Stop)
	default:
		panic("kernel: a family in the table has no case in Mul")
	}
}

func (k *Modulus) word() word.Montgomery { return word.Montgomery{M: k.m[0], Inv: k.consts[0]} }

// Sqr sets z to x, squared count >= 1 times.
func (c *Calc) Sqr(z, x []uint64, count int) {
	if count > longRun {
		c.sqrInRuns(z, x, count)
		return
	}
	if c.skips(count) {
		return
	}
	switch c.family {
	case ADX, ARM64:
		scalar.Sqr(z, x, &c.context, count)
	case IFMALanes:
		lanes.Sqr(z, x, nil, c.Consts, c.Work, count)
	case AVX2Lanes:
		for ; count > 0; count, x = count-1, z {
			lanes.NarrowMul(z, x, x, c.Consts, c.Work)
		}
	case Generic:
		for ; count > 0 && (c.size < 64 || !c.Stopped()); count, x = count-1, z {
			generic.Sqr(z, x, c.Consts, c.Work, c.Stop)
		}
	case Gnark:
		for ; count > 0; count, x = count-1, z {
			gnark.Field(c.Consts[0]).Sqr(z, x)
		}
	case Truncated:
		truncated.Sqr(z[:c.size-c.idle], x, c.Work, count, c.Stop)
	default:
		for ; count > 0; count, x = count-1, z {
			c.Mul(z, x, x)
		}
	}
}

// SqrMul squares z count >= 1 times, and multiplies it by the residue y.
func (c *Calc) SqrMul(z, y []uint64, count int) {
	switch {
	case c.family != scalarFamily() && c.family != IFMALanes || count > longRun:
		c.Sqr(z, z, count)
		c.Mul(z, z, y)
	case c.skips(count + 1):
	case c.family == IFMALanes:
		lanes.Sqr(z, z, y, c.Consts, c.Work, count)
	default:
		scalar.SqrMul(z, y, &c.context, count)
	}
}

// narrow lets the products of an exponentiation be only as exact as they need be with
// that many squarings still to follow them. narrow(0) makes them exact again.
//
// Modulo 2^k a square gains a bit: x = y mod 2^j gives x² = y² mod 2^(j+1) for j >= 1.
// So k-squarings bits are enough, which saves two thirds of the work of a long power.
func (c *Calc) narrow(squarings int) {
	if c.family == Truncated {
		c.idle = c.size - nat.Limbs(max(c.bits-squarings, 1))
	}
}

// powerInRegisters sets z = x^e and reports true, if the family has a loop of its own.
// On one word or two a product takes no more time than a call does. These loops do not stop early,
// so the longer one leaves a very long exponent to the windows.
func (c *Calc) powerInRegisters(z, x, e []uint64) bool {
	switch {
	case c.family == Word:
		m := c.word()
		z[0] = m.Power(m.Mul(c.rr[0], 1), x[0], e)
	case c.family == ADX && c.size == scalar.PowerLimbs && len(e) > 1 && len(e) <= longRun:
		one := c.Take(1)
		c.One(one)
		scalar.Power(z, x, one, e, &c.context)
	default:
		return false
	}
	return true
}

// Add sets z = x + y. Like Sub, it does not serve several lanes.
func (c *Calc) Add(z, x, y []uint64) {
	switch c.family {
	case IFMA:
		ifma.Add(z, x, y, c.Consts, c.digits)
		clear(z[c.digits:])
	case Truncated:
		nat.Add(z, x, y)
	default:
		nat.AddMod(z[:len(c.m)], x, y, c.m)
		clear(z[len(c.m):])
	}
}

// Sub sets z = x - y.
func (c *Calc) Sub(z, x, y []uint64) {
	switch c.family {
	case IFMA:
		ifma.Sub(z, x, y, c.Consts, c.digits)
		clear(z[c.digits:])
	case Truncated:
		nat.Sub(z, x, y)
	default:
		nat.SubMod(z[:len(c.m)], x, y, c.m)
		clear(z[len(c.m):])
	}
}

// SumAndDifference sets sum = x + y and difference = x - y, in any number of lanes. The
// difference is not an input. Lanes leave both unreduced, so there x and y must have come
// from products, and the outputs may go only into products.
func (c *Calc) SumAndDifference(sum, difference, x, y []uint64) {
	if c.interleaved() {
		lanes.SumAndDifference(sum, difference, x, y, c.Consts, c.digitBits)
	} else {
		c.Sub(difference, x, y)
		c.Add(sum, x, y)
	}
}

// Store undoes Load, and reduces fully. It overwrites x.
func (c *Calc) Store(z, x []uint64) {
	if c.family == IFMA {
		ifma.Canonical(x, c.Consts, c.digits)
		nat.Pack(z, x[:c.digits], ifma.DigitBits)
	} else {
		clear(z[copy(z, x):])
	}
}

// Invert sets the residue z to its inverse, or leaves 0 as it is, on the gnark family.
// No other has an inverse of its own.
func (c *Calc) Invert(z []uint64) { gnark.Field(c.Consts[0]).Invert(z) }

// scan sets each lane of z to that of the lane's entry in a table of 2^width residues,
// and reads every entry to do so. A family with lanes takes the offsets of the
// entries, in words, and any other their numbers.
func (c *Calc) scan(z, table []uint64, width int, entries *[MaxLanes]uint64) {
	switch c.family {
	case ADX, ARM64:
		scalar.Lookup(z, table, entries[0])
	case IFMA:
		step := c.laneStep()
		for lane := range c.lanes {
			ifma.Lookup(z[lane*step:][:step], table[lane*step:], c.size, 1<<width, entries[lane])
		}
	case IFMALanes:
		lanes.Scan(z, table, entries, 1<<width)
	case AVX2Lanes:
		lanes.NarrowScan(z, table, entries, 1<<width)
	default:
		nat.Lookup(z, table, entries[0])
	}
}

// hidesScan reports whether sqrAndScan serves windows of that width.
func (c *Calc) hidesScan(width int) bool {
	return c.family == IFMALanes && lanes.HidesScan(c.digits, width)
}

// sqrAndScan squares z width times, and in no more time does a scan into found.
func (c *Calc) sqrAndScan(z, found, table []uint64, width int, entries *[MaxLanes]uint64) {
	if !c.skips(width) {
		lanes.SqrAndScan(z, c.Consts, c.Work, found, table, entries, width)
	}
}

// gather is scan for a family with lanes, where the entries are public.
func (c *Calc) gather(z, table []uint64, entries *[MaxLanes]uint64) {
	if c.family == AVX2Lanes {
		lanes.NarrowGather(z, table, entries)
	} else {
		lanes.Gather(z, table, entries)
	}
}

// pack turns a table of residues into the form in which scan and gather read it.
func (c *Calc) pack(table []uint64) []uint64 {
	if c.family == AVX2Lanes {
		lanes.Pack(table, c.size)
	}
	return table
}

// pairs reports whether f gains from running two moduli side by side.
func (f Family) pairs() bool { return f == IFMA }

// waitsOnItself reports whether a product leaves so much of the CPU idle that another, which does
// not depend on it, costs less than its own time.
func (c *Calc) waitsOnItself() bool { return c.family == IFMA }
