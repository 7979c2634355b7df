package factoring

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/gcd"
)

// A level is a run of curves that finds a factor of that many bits more often than not.
//
// A curve finds the prime p if every prime in the order of its group modulo p is at most b1,
// except that one may be as large as b2 = b2PerB1*b1.
type level struct {
	bits       int
	b1, curves uint64 // curves is a multiple of every count of lanes
	kept       atomic.Pointer[plan]
}

// b2PerB1 is the ratio of the second stage's bound to the first's. With it, the second stage
// takes about half as long as the first.
const b2PerB1 = 100

// levels is the schedule of the search, by rising effort. The last level is repeated for as long
// as the context allows.
var levels = [...]level{
	{bits: 32, b1: 200, curves: 8},
	{bits: 40, b1: 600, curves: 16},
	{bits: 46, b1: 1300, curves: 16},
	{bits: 52, b1: 2700, curves: 24},
	{bits: 58, b1: 5500, curves: 40},
	{bits: 66, b1: 11_000, curves: 96},
	{bits: 74, b1: 24_000, curves: 152},
	{bits: 83, b1: 50_000, curves: 304},
	{bits: 91, b1: 110_000, curves: 440},
	{bits: 100, b1: 250_000, curves: 704},
	{bits: 116, b1: 1_000_000, curves: 1800},
	{bits: 133, b1: 3_000_000, curves: 5200},
	{bits: 150, b1: 11_000_000, curves: 10_800},
}

// maxKeptB1 bounds the plans that are kept for the life of the program, to 250 KiB in all.
// Making a larger one takes a negligible share of its level's time.
const maxKeptB1 = 50_000

// A plan is the steps of both stages, which are the same for every curve and modulus.
type plan struct {
	// The first stage multiplies by 2^doublings, and then by the prime of each chain.
	doublings int
	chains    []chain

	// The second stage writes each prime from b1 to b2 as i*stride ± j, where j is one of
	// babies: the numbers below stride/2 that are coprime to it. pairs[i-1] has bit k set if
	// i*stride + babies[k] or i*stride - babies[k] is such a prime.
	stride uint64
	babies []uint64
	pairs  []babySet
}

// A babySet has a bit for each of the 240 babies of the longest stride.
type babySet [4]uint64

// plan returns the plan for the level's bounds. Once stopped, it may return an incomplete one.
func (l *level) plan(stop cancel.Signal) *plan {
	p := l.kept.Load()
	if p == nil {
		if p = newPlan(l.b1, b2PerB1*l.b1, stop); l.b1 <= maxKeptB1 && !stop.Stopped() {
			l.kept.Store(p)
		}
	}
	return p
}

// newPlan returns the plan for the bounds b1 and b2. b1 must be at least half the stride, which
// is at most 2310, so that the second stage needs no i below 1.
func newPlan(b1, b2 uint64, stop cancel.Signal) *plan {
	p := &plan{doublings: bits.Len64(b1) - 1, stride: 2310}
	// Making the babies costs about 2*stride products, and the multiples of the stride
	// 10*b2/stride. Strides with many small primes have fewer babies.
	if b2 < 40_000 {
		p.stride = 210
	} else if b2 < 400_000 {
		p.stride = 630
	}
	place := make([]uint8, p.stride/2)
	for j := uint64(1); j < p.stride/2; j += 2 {
		if gcd.OfWords(j, p.stride) == 1 {
			place[j], p.babies = uint8(len(p.babies)), append(p.babies, j)
		}
	}
	p.pairs = make([]babySet, (b2+p.stride/2)/p.stride)
	seen := 0
	for prime := range primality.UpTo(b2) {
		if seen++; stop.StoppedAt(seen) {
			break
		}
		switch {
		case prime > b1:
			i := (prime + p.stride/2) / p.stride
			k := place[max(prime, i*p.stride)-min(prime, i*p.stride)]
			p.pairs[i-1][k/64] |= 1 << (k % 64)
		case prime > 2:
			for c, power := chainFor(prime), prime; power <= b1; power *= prime {
				p.chains = append(p.chains, c)
			}
		}
	}
	return p
}

// A chain is a way to multiply a point P by an odd prime, in which each sum is of two points
// whose difference is at hand. It is the simplest of those in Montgomery, "Evaluating
// recurrences of form X(m+n) = f(X(m), X(n), X(m-n)) via Lucas chains".
//
// It keeps the product as d*A + e*B, starting from A = 2P and B = P. A step swaps the two
// terms if d < e, and rewrites them as (d-e)*A + e*(A+B). That is Euclid's algorithm by
// subtraction, so it ends with A + B. The chain has a bit for each step, lowest first, that
// tells whether it swaps. A 1 stands above them.
type chain uint64

// chainFor returns a short chain that multiplies by the odd prime. It tries several starts
// prime = 2*d + e around the one where d/e is the golden ratio, near which the steps are fewest.
func chainFor(prime uint64) chain {
	const tries = 24 // on each side; ten times as many would save 1% of the steps
	best, near := chain(math.MaxUint64), uint64(float64(prime)/(math.Phi+1))
	for d := max(near, tries+1) - tries; 2*d < prime && (d < near+tries || best == math.MaxUint64); d++ {
		var c, bit chain = 0, 1
		for d, e := d, prime-2*d; d != e && bit != 0; bit <<= 1 {
			if d < e {
				c, d, e = c|bit, e, d
			}
			d -= e
		}
		if bit != 0 {
			best = min(best, c|bit)
		}
	}
	return best
}
