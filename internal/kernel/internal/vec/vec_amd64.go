//go:build !purego

package vec

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/preempt"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// maxTerms is how many numbers below 2^52 a 64-bit word can sum.
const maxTerms = 1 << (64 - digitBits)

// maxRun bounds the elements in one call into assembly, which cannot be preempted.
//
// It also keeps the sums of Dot from overflowing. dot52 adds one half of every product,
// which is below 2^52, to each of two words. The halves in dot32 are below 2^32, so
// their sums stay below 2^44.
const maxRun = maxTerms

// Mul sets z[i] = a[i]*b[i] mod m.
func (w *Word) Mul(z, a, b []uint64) int { return w.mul(z, a, b[:len(z)], w.width) }

// Scale sets z[i] = a[i]*s mod m, for s < m.
func (w *Word) Scale(z, a []uint64, s uint64) int {
	return w.mul(z, a, []uint64{s, s, s, s, s, s, s, s}, 0)
}

func (w *Word) mul(z, a, b []uint64, bStep int) int {
	n := min(len(z), len(a), maxRun) & -w.width
	switch {
	case n == 0:
		return 0
	case w.width == 8:
		return mul50(&z[0], &a[0], &b[0], bStep, n, w.m, w.shift, w.reciprocal)
	default:
		return mul32(&z[0], &a[0], &b[0], bStep, n, w.m, w.shift, w.reciprocal)
	}
}

// Dot adds each a[i]*b[i] to sum.
func (w *Word) Dot(sum *word.Sum, a, b []uint64) (done int) {
	n := min(len(a), len(b), maxRun)
	switch {
	case w.ifma && n >= 8:
		var sums [2]uint64
		done = dot52(&sums, &a[0], &b[0], n&^7)
		sum.Add(0, sums[0])
		sum.Add(sums[1]>>12, sums[1]<<52)
	case w.avx2 && n >= 4:
		var sums [8]uint64
		done = dot32(&sums, &a[0], &b[0], n&^3)
		wrapped, upper := sums[0]+sums[1]+sums[2]+sums[3], sums[4]+sums[5]+sums[6]+sums[7]
		// The sum of the low halves fits a word, so it is right though found modulo 2^64.
		sum.Add(0, wrapped-upper<<32)
		sum.Add(upper>>32, upper<<32)
	}
	return done
}

// Mul sets z[i] = a[i]*b[i] mod m, for any a[i] and b[i].
func (w *Wide) Mul(z, a, b []uint256.Int) int {
	// The first product is t = a*b/R < 2^512/R + m, which is below R. The second is
	// t*(R² mod m)/R < m + m, so one subtraction reduces it.
	//
	// The two run in separate loops, as the CPU overlaps the rounds of a short loop
	// better than those of a long one.
	const (
		run        = 16    // blocks of eight elements
		blockWords = 8 * 5 // t has five digits
	)
	var buf [run*blockWords + 7]uint64 // with room to align it
	scratch := arena.On(buf[:])
	t := scratch.TakeAligned(run * blockWords)
	n := min(len(z), len(a), len(b)) &^ 7
	for i := 0; i < n; i += 8 * run {
		blocks := min((n-i)/8, run)
		mul256(&t[0], &a[i][0], &b[i][0], &w.consts[0], blocks)
		scaleDigits(&z[i][0], &t[0], &w.consts[0], blocks)
		preempt.Point()
	}
	return n
}

// Scale sets z[i] = a[i]*f/R mod m, for any a[i] and f < m.
func (w *Wide) Scale(z, a []uint256.Int, f *uint256.Int) int {
	consts := w.consts
	nat.Unpack(consts[5:10], f[:], digitBits)
	n := min(len(z), len(a)) &^ 7
	for i := 0; i < n; i += maxRun {
		scaleLimbs(&z[i][0], &a[i][0], &consts[0], min(n-i, maxRun)/8)
		preempt.Point()
	}
	return n
}

// DotWide adds each a[i]*b[i] to sum, with IFMA.
func DotWide(sum *[10]uint64, a, b []uint256.Int) int {
	// Each lane sums its own products, one from every block of eight elements. A product
	// of five digits adds up to 2*5-1 halves to a column, so a lane can take 455 blocks.
	const run = 8 * (maxTerms / (2*5 - 1))
	n := min(len(a), len(b)) &^ 7
	for i := 0; i < n; i += run {
		var columns [80]uint64
		dot256(&columns, &a[i][0], &b[i][0], min(n-i, run)/8)
		preempt.Point()
		for c := range 10 {
			var column word.Sum
			for _, lane := range columns[8*c : 8*c+8] {
				column.Add(0, lane)
			}
			at := c * digitBits
			nat.AddWord(sum[at/64+3:], nat.AddMul(sum[at/64:][:3], column[:], 1<<(at%64)))
		}
	}
	return n
}

func walk(w *Walks, steps int, rare uint64) (left int) {
	return walk52(&w.Places, &w.Distances, &w.table, w.m.M, rare, steps)
}
