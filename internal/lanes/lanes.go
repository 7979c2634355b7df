// Package lanes runs eight independent exponentiations at once, one to each lane
// of the AVX-512 IFMA registers. The caller checks that the CPU has them.
//
// Eight numbers of n digits are n vectors: word 8i+j is digit i of lane j. The
// bits of a word above its digit may hold anything. Products are almost
// Montgomery, as in package ifma.
package lanes

import (
	"math/bits"

	"github.com/modarith/modarith/internal/ifma"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

const (
	// Count is the number of lanes.
	Count = 8
	// MaxBits is the widest modulus.
	MaxBits = 16384

	digitBits = ifma.DigitBits
	digitMask = 1<<digitBits - 1
)

// fixedDigits lists the widths that have an unrolled kernel.
var fixedDigits = [...]int{3, 4, 5, 6, 8, 10, 12}

// Digits returns n for a modulus of that many bits.
func Digits(bits int) int {
	n := (bits + 2 + digitBits - 1) / digitBits
	for _, fixed := range fixedDigits {
		if n <= fixed {
			return fixed
		}
	}
	return max(n+n&1, 16) // a sum of chunks of 6, 8 and 10, with at least one of 10
}

// A Job sets Z = X^E mod M, in limbs. M is odd, Z is as long as M, and X is below R.
type Job struct {
	Z, X, E, M []uint64
	Size       int // of M in bytes, for ExpConstTime
}

// A group is up to eight moduli, with the scratch for their products.
type group struct {
	n      int
	consts []uint64 // -1/m, then m
	work   []uint64 // 2n columns, then n of zeros
	arena  *arena.Arena
}

// newGroup leaves the modulus 0 in idle lanes, which compute nonsense harmlessly.
func newGroup(jobs []Job, n int, a *arena.Arena) group {
	g := group{n: n, arena: a, consts: a.TakeAligned(Count * (n + 1)), work: a.TakeAligned(3 * Count * n)}
	a.AVX512 = true
	clear(g.consts)
	clear(g.work[2*Count*n:])
	for lane, job := range jobs {
		g.consts[lane] = -nat.WordInverse(job.M[0])
		g.put(g.consts[Count:], lane, job.M)
	}
	return g
}

func (g *group) take(count int) []uint64 { return g.arena.TakeAligned(count * Count * g.n) }

func (g *group) zeros() []uint64 {
	z := g.take(1)
	clear(z)
	return z
}

func (g *group) put(z []uint64, lane int, x []uint64) {
	for i := range g.n {
		z[Count*i+lane] = nat.Window(x, digitBits*i) & digitMask
	}
}

// Exp runs one to eight jobs whose moduli fit n digits.
func Exp(jobs []Job, n int, a *arena.Arena) {
	mark := a.Mark()
	g := newGroup(jobs, n, a)
	rr, expBits := g.zeros(), 0
	for lane, job := range jobs {
		g.put(rr, lane, nat.PowerOfTwo(2*digitBits*n, job.M, a))
		expBits = max(expBits, nat.BitLen(job.E))
	}

	// A window of zeros in every lane is skipped, so sparse exponents want width 1.
	width, least := 1, 0
	for i := range nat.Limbs(expBits) {
		var set uint64
		for _, job := range jobs {
			set |= nat.Window(job.E, 64*i)
		}
		least += bits.OnesCount64(set)
	}
	widest := 6
	if n <= 24 { // a table of 32 entries still fits the first cache
		widest = 5
	}
	for w := 2; w <= widest; w++ {
		if cost := 1<<w + expBits/w; cost < least {
			width, least = w, cost
		}
	}
	g.power(jobs, rr, expBits, width, false)
	a.Release(mark)
}

// ExpConstTime is Exp in constant time, for secret moduli and exponents of up to
// expBits bits.
func ExpConstTime(jobs []Job, n, expBits int, a *arena.Arena) {
	mark := a.Mark()
	g := newGroup(jobs, n, a)
	rr, squarings := g.zeros(), 0
	for lane, job := range jobs {
		var seed []uint64
		seed, squarings = kernel.SeedOfRR(job.M, job.Size, digitBits*n, a)
		g.put(rr, lane, seed)
	}
	for range squarings {
		g.mul(rr, rr, rr)
	}
	g.power(jobs, rr, expBits, min(kernel.SecretWindow(expBits), 5), true)
	a.Release(mark)
}

func (g *group) power(jobs []Job, rr []uint64, expBits, width int, secret bool) {
	size := Count * g.n
	table, one, z, entry := g.take(1<<width), g.zeros(), g.zeros(), g.take(1)
	at := func(i int) []uint64 { return table[i*size:][:size] }
	exponents := g.arena.Take(Count * (nat.Limbs(expBits) + 2)) // by limb, then lane
	for lane, job := range jobs {
		one[lane] = 1
		g.put(z, lane, job.X)
		for i, limb := range job.E[:min(len(job.E), nat.Limbs(expBits))] {
			exponents[Count*i+lane] = limb
		}
	}
	g.mul(at(0), one, rr)
	g.mul(at(1), z, rr)
	for i := 2; i < 1<<width; i += 2 {
		g.mul(at(i), at(i/2), at(i/2))
		g.mul(at(i+1), at(i), at(1))
	}

	// lookUp reports false if it has found that all lanes would multiply by 1.
	lookUp := func(z []uint64, bit int) bool {
		var offsets [Count]uint64
		var sum uint64
		limbs, shift := (*[2 * Count]uint64)(exponents[Count*(bit>>6):]), uint(bit)&63
		for lane := range offsets {
			offsets[lane] = (limbs[lane]>>shift | limbs[Count+lane]<<1<<(63-shift)) & (1<<(width&7) - 1) * uint64(size)
			sum |= offsets[lane]
		}
		if secret {
			scan(z, table, &offsets, 1<<width)
			return true
		}
		pick(z, table, &offsets)
		return sum != 0
	}
	top := 0
	for top+width < expBits {
		top += width
	}
	lookUp(z, top)
	for bit := top - width; bit >= 0 && !g.arena.Stopped(); bit -= width {
		needed := lookUp(entry, bit)
		for range width {
			g.mul(z, z, z)
		}
		if needed {
			g.mul(z, z, entry)
		}
	}

	g.mul(z, z, one) // at most m
	digits := g.arena.TakeDirty(g.n)
	for lane, job := range jobs {
		for i := range digits {
			digits[i] = z[Count*i+lane] & digitMask
		}
		nat.Pack(job.Z, digits, digitBits)
		nat.ReduceOnce(job.Z, job.Z, 0, job.M)
	}
}

// Exp64 sets z[i] = x[i]^e[i] mod m[i], for any moduli but 0. z is no input.
func Exp64(z, x, e, m *[Count]uint64) {
	// The vectors are -1/m, then two each of m, x*R and the result, then e.
	var state [8 * Count]uint64
	var odd [Count]word.Montgomery
	var anyE uint64
	for lane := range state[:Count] {
		mod := word.NewMontgomery(m[lane] >> bits.TrailingZeros64(m[lane]))
		const spare = 2*digitBits - 64
		entered := bits.Rem64(bits.Rem64(x[lane]>>(64-spare), x[lane]<<spare, mod.M), 0, mod.M)
		for i, v := range [...]uint64{-mod.Inv, mod.M, mod.M >> digitBits, entered, entered >> digitBits, 1, 0, e[lane]} {
			state[Count*i+lane] = v
		}
		odd[lane], anyE = mod, anyE|e[lane]
	}
	raise64(&state, bits.Len64(anyE|1))
	for lane, mod := range odd {
		// The result is below 2m, so it may have a 65th bit.
		high := state[6*Count+lane] & digitMask
		z[lane] = state[5*Count+lane]&digitMask | high<<digitBits
		if high>>(64-digitBits) != 0 || z[lane] >= mod.M {
			z[lane] -= mod.M
		}
		z[lane] = mod.Finish(z[lane], x[lane], e[lane:lane+1], m[lane])
	}
}
