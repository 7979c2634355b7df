// Package tuning holds the thresholds at which one method takes over from another because it
// is faster, each with the measurement or the estimate behind it. None of them changes a value
// that is computed.
//
// Other numbers stay beside the code that they govern: limits on input and on memory, how
// often work looks for cancellation, choices made by counting operations, and the schedule of
// the search for factors.
//
// Unless stated, timings are from an AMD Zen 5. A name in quotes is a table of the benchmark,
// which docs/performance.md tells how to run.
package tuning

// Between the families, by the bits of the odd part. Each is where the times cross in
// "sweep", run with and without each CPU feature.
const (
	// IFMAOverADXBits is the first width past ADX's unrolled kernels.
	IFMAOverADXBits = 513
	// IFMAOverGenericBits is the first width of four limbs.
	IFMAOverGenericBits = 193
	// Radix28OverGenericBits is set by the instructions counted under qemu for 32-bit CPUs. WebAssembly
	// shares it, and has not been swept for one of its own.
	Radix28OverGenericBits = 129
	// Radix28OverARM64Bits and Radix28UpToBits bound the widths at which NEON is chosen. Its win on Neoverse N1
	// is modelled up to 2,048 bits, where it is near twice as fast, and inferred above.
	Radix28OverARM64Bits = 449
	Radix28UpToBits      = 8192
	// GenericUpToBits is the widest modulus on which portable Go beats the assembly of math/big.
	GenericUpToBits = 384
	// On 32-bit CPUs, Generic beats math/big up to GenericUpToBits32, and Radix28 between the next two, where it
	// is unrolled. These are not timed, but set by the instructions counted under qemu for arm and 386.
	GenericUpToBits32 = 128
	Radix28FromBits32 = 225
	Radix28UpToBits32 = 390
)

// For exponents too short to repay a kernel's set-up, from the rows of "shapes" and
// "sweep" with e up to 65537.
const (
	// DivideUpToBits is the widest modulus on which our long division beats math/big's.
	DivideUpToBits = 1088
	// Uint256MulFromBits is the narrowest odd modulus on which uint256's product beats
	// two of Montgomery's. Its reciprocal works only on moduli of four limbs.
	Uint256MulFromBits = 193

	// big.Int.Exp allocates, which costs more than a loop over pooled integers does for
	// exponents of up to PooledExpBits, and for any half word from PooledExpModulusBits.
	PooledExpBits        = 5
	PooledExpModulusBits = 1537
)

// A gain says how much faster a kernel multiplies: it is twice the time of a product with a
// long division, over the time of the kernel's product. See plan.Plan.Exp for its use. Each
// was fitted so that the choice changes at the exponent where the times in "shapes" cross.
const (
	ScalarGain     = 5 // assembly on general registers, up to WideGainBits
	WideScalarGain = 4 // the same above that, and portable Go at any width
	WideGainBits   = 1024
	Radix28Gain    = 7 // estimated and not fitted: math/big has no wide product there either
	PowerOfTwoGain = 8 // there is no reduction at all

	// IFMA gains one for each IFMABitsPerGain of the modulus, up to MaxIFMAGain. Above
	// HugeIFMABits, math/big is no longer quadratic and the gain falls to HugeIFMAGain.
	IFMABitsPerGain = 128
	MaxIFMAGain     = 20
	HugeIFMABits    = 32768
	HugeIFMAGain    = 7
)

// For batches, from "batch": how many jobs take as long one by one as a whole group
// does in the IFMA lanes. It grows with the width, as the single kernel fills its vectors.
const (
	LaneBreakEven          = 3
	BitsPerLaneBreakEven   = 640
	MaxLaneBreakEven       = 7
	LaneExpBits            = 8  // the shortest exponent that repays the lanes' set-up
	LaneDigitsForWideTable = 25 // below it, a table of 32 entries fits the first cache and 64 do not
)

// For batches in the AVX2 lanes: how many jobs take as long one by one in adx as a whole group
// does. A full group wins at every width that the lanes serve, by a factor of
// 1.02 at 128 bits, about 1.25 up to ShortAVX2LaneBits, and 1.3 to 2.2 above.
const (
	AVX2LaneBreakEven      = 6
	ShortAVX2LaneBreakEven = 7
	ShortAVX2LaneBits      = 512
)

// Within the IFMA lanes, from "batch": the digits from which Karatsuba's method beats the
// schoolbook. It saves 2% of a power at 40 digits, 5% at 60, 8% at 80 and 12% at 160. Above
// LanePaddedDigits, that repays two more digits to make a multiple of four, which cost up to 4%.
const (
	LaneMulKaratsubaDigits = 40
	LaneSqrKaratsubaDigits = 56
	LanePaddedDigits       = 100
)

// For the width of windows, from "exp" and "consttime".
const (
	// MaxSlidingWindow is the widest sliding window. One more bit would save under 1%, and leave the
	// first cache.
	MaxSlidingWindow = 7
	// MaxFixedWindow is the same for fixed windows, whose tables are twice as large.
	MaxFixedWindow = 6
	// In the time of a product on n limbs, a constant-time scan reads
	// ScanEntries + n*ScanEntriesPerLimb entries from the first cache, and
	// n*CombEntriesPerLimb from the second, where the tables of a fixed base lie.
	ScanEntries        = 8
	ScanEntriesPerLimb = 6
	CombEntriesPerLimb = 4
)

// Within the adx family: the limbs from which each method beats the schoolbook, with
// the two timed side by side.
const (
	MulKaratsubaLimbs     = 48
	SqrKaratsubaLimbs     = 72
	ReduceByProductsLimbs = 152
	MulLowSplitLimbs      = 112
	MulCyclicSplitLimbs   = 32
)

// Within the arm64 family: the limbs from which Karatsuba's method beats the schoolbook, as
// modelled by bench/armmodel. At 32 limbs it uses that method too, with sums that are written for
// that width.
const (
	ARM64MulKaratsubaLimbs = 40
	ARM64SqrKaratsubaLimbs = 56
)

// RowLimbs is the length from which a row of a product or a division is faster in
// assembly than in Go, by the MulMod rows of "compat" on an AMD Zen 4.
const RowLimbs = 6

// The lengths from which math/big's methods beat our schoolbook ones, by the MulMod rows of
// "compat" on an AMD Zen 4: its division against ours in Go and in assembly, and its product.
const (
	BigDivisionLimbs       = 48
	RecursiveDivisionLimbs = 160
	BigProductLimbs        = 48
)

// Below these lengths of a factored modulus and of the exponent, working modulo each
// prime power costs more than it saves.
const (
	CRTBits    = 257
	CRTExpBits = 65
)

// WordCurveBits is the length of a word from which elliptic curves split a product of two
// equal primes faster than rho does, by BenchmarkSplitWord in package factoring.
const WordCurveBits = 33

// For the shortcuts that package bigexp takes before it makes a plan.
const (
	// A power of a word is multiplied out whole, and reduced once, if it is shorter than
	// SmallPowerLimbs and less than SmallPowerExcessBits longer than the modulus.
	SmallPowerLimbs      = 24
	SmallPowerExcessBits = 3 * 64
	// PeriodExpBits is the shortest exponent that repays factoring a modulus of one word, even
	// one whose primes are found at once.
	PeriodExpBits = 2048
)

// LongDecimalDigits is the length of a decimal exponent from which factoring a modulus of one
// word costs less than converting the exponent to binary.
const LongDecimalDigits = 20000

// For trial division before a test for primality, which pays while a division costs less than
// the share of an exponentiation that it saves.
const (
	// One number of n bits is divided by the primes below n*TrialPrimesPerBit.
	TrialPrimesPerBit = 4
	// Candidates of n bits, which share each division in a sieve, by those below n²/SieveDivisor.
	SieveDivisor = 16
)

// For discrete logarithms, estimated from the steps that each search takes.
const (
	// LogTableBits is the length of the longest bound that baby steps and giant steps search
	// below, which then take 2 MiB. Past it, Pollard's walks are faster.
	LogTableBits = 32
	// QuickLogBits is the length of the logarithms that are tried before any slow step, such as
	// factoring. That takes as long as one power with an exponent of 2,000 bits.
	QuickLogBits = 20
	// LogFactorBits is the length of the longest factors that are sought if there is a bound to
	// search below instead. Up to it, seeking factors as long as the bound costs less than that search.
	LogFactorBits = 66
	// In a group of prime order q of more than ShortLogOrderBits, kangaroos first search below
	// q>>ShortLogShift. That finds a short logarithm early, for a twentieth of the time of rho.
	ShortLogOrderBits = 52
	ShortLogShift     = 12
)

// For binomial coefficients C(n, k) mod m, by the length of k.
const (
	// BinomialPeriodBits is the longest k for which a long n is first reduced modulo m*k!.
	BinomialPeriodBits = 16
	// BinomialFewTermsBits is the longest k whose terms are too few to repay testing whether m
	// is prime.
	BinomialFewTermsBits = 8
)

// Estimates, in nanoseconds, of the steps of the methods for binomial coefficients. A query takes
// the method with the least total. The two for a term also set how many terms a query may have.
const (
	BinomialSetUpNanos       = 1000 // to start a method that has no table
	BinomialTermNanos        = 150  // for each term of n(n-1)...(n-k+1),
	BinomialTermLimbNanos    = 2    // and for each product of two limbs in that
	BinomialSieveNanos       = 3    // for each number up to n that is sieved
	BinomialFactorWordNanos  = 1e5  // to factor a modulus of one word
	BinomialFactorNanos      = 3e7  // to list the small primes that may divide a longer one
	BinomialEntryNanos       = 5    // for each entry of a table modulo a prime power
	BinomialWindowNanos      = 30   // for each of the p*e steps that prepare a modulus p^e
	BinomialProductNanos     = 200  // for each product modulo p^e,
	BinomialProductLimbNanos = 4    // and for each product of two limbs in that
)
