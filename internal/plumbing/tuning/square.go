package tuning

// The length of an odd square from which its powers are faster on two halves than on the whole, for
// each family, by BenchmarkSquare in package ring.
const (
	ScalarSquareBits   = 1200
	IFMASquareBits     = 1559
	Radix28SquareBits  = 1200 // taken from the scalar family, and not measured
	IFMALaneSquareBits = 1400
	AVX2LaneSquareBits = 640
)

// The shortest exponents that repay the halves: when the square is prepared, which leaves a division
// to enter and a product to leave, and when its root is still to be found.
const (
	PreparedSquareExpBits = 32
	SquareExpBits         = 128
)

// A test for (x-1)² = 0 mod m costs up to four of the kernel's products. For moduli from LinearBits
// it is made with any exponent from LinearExpBits, of whose time that is under 1%. A shorter exponent
// gets it if m has LinearSquareBits and looks like a square, but below LinearSquareExpBits only for a
// base of half the length of m, which is cheap to test.
const (
	LinearBits          = 257
	LinearExpBits       = 512
	LinearSquareBits    = 1000
	LinearSquareExpBits = 64
)
