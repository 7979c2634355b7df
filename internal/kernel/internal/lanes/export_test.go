package lanes

import (
	"slices"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Case is one lane's operands and modulus, in limbs.
type Case struct{ X, Y, M []uint64 }

// The twins of the member for AVX2, and of the sums.
var (
	MulPortable        = mulPortable
	MulSquaredPortable = mulSquaredPortable
	NarrowScanPortable = narrowScanPortable
	SumsPortable       = sumsPortable
)

// Products returns x*y and x*x for each case, from the assembly and from its twin.
// place moves each operand to memory of the test's choice.
func Products(cases []Case, n int, place func([]uint64) []uint64) (got, want []uint64) {
	room := func(words int) []uint64 { return place(make([]uint64, words)) }
	consts, work, x, y, z := room(Count*(n+1)), room(WorkSize(n)), room(Count*n), room(Count*n), room(Count*n)
	for lane, c := range cases {
		consts[lane] = -nat.WordInverse(c.M[0])
		for i := range n {
			digit := func(x []uint64) uint64 { return nat.Window(x, DigitBits*i) & digitMask }
			at := Count*i + lane
			consts[Count+at], x[at], y[at] = digit(c.M), digit(c.X), digit(c.Y)
		}
	}
	for _, other := range [][]uint64{y, x} {
		Mul(z, x, other, consts, work)
		got = append(got, z...)
		mulPortable(z, x, other, consts, DigitBits)
		want = append(want, z...)
	}

	power, twin := room(Count*n), slices.Clone(z)
	Sqr(power, x, nil, consts, work, 2)
	mulPortable(twin, twin, twin, consts, DigitBits)
	got, want = append(got, power...), append(want, twin...)
	Sqr(power, x, y, consts, work, 2)
	mulPortable(twin, twin, y, consts, DigitBits)
	got, want = append(got, power...), append(want, twin...)
	if z0, z1 := room(Count*n), room(Count*n); MulTwo(z0, x, y, z1, x, x, consts) {
		got, want = slices.Concat(got, z0, z1), slices.Concat(want, want[:2*len(z)])
	}

	table := place(slices.Concat(x, y, z, x))
	offsets := [Count]uint64{1: uint64(len(x)), 2: uint64(2 * len(x)), 5: uint64(len(x)), 7: uint64(3 * len(x))}
	Gather(z, table, &offsets)
	got = append(got, z...)
	Scan(z, table, &offsets, 4)
	got = append(got, z...)
	scanPortable(z, table, &offsets)
	want = slices.Concat(want, z, z)

	for width := 2; width <= 3 && HidesScan(n, width); width++ {
		table := place(slices.Repeat(table, width-1))
		offsets[3] = uint64(len(table) - len(x))
		copy(power, x)
		SqrAndScan(power, consts, work, z, table, &offsets, width)
		got = slices.Concat(got, z, power)
		scanPortable(z, table, &offsets)
		Sqr(power, x, nil, consts, work, width)
		want = slices.Concat(want, z, power)
	}

	state := [8 * Count]uint64(slices.Concat(consts[:2*Count], make([]uint64, Count), x[:Count], make([]uint64, Count), y[:Count], make([]uint64, Count), z[:Count]))
	twinState := state
	raise64(&state, 50)
	raise64Portable(&twinState, 50)
	got, want = append(got, state[5*Count:7*Count]...), append(want, twinState[5*Count:7*Count]...)
	for i := range got {
		got[i], want[i] = got[i]&digitMask, want[i]&digitMask
	}
	return got, want
}
