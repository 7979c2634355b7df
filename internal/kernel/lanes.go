package kernel

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// MaxLanes is the most lanes that a family has.
const MaxLanes = 8

// A Job sets Z = X^E mod M, in limbs. M is odd, and Z is as long as M. X is below M for ExpLanes,
// and for ExpLanesConstTime it need only be below the family's R.
type Job struct {
	Z, X, E, M []uint64
	Size       int      // of M in bytes, for ExpLanesConstTime
	Root       []uint64 // of M, if the family serves only squares
}

// ExpLanes runs up to one job for each lane of f. Every modulus fits the digits that f
// takes for widest bits, and every X is below its M. It is not constant time.
func ExpLanes(f Family, jobs []Job, widest int, a *arena.Arena, stop cancel.Signal) {
	if table[f].OnlySquares {
		expSquaresInLanes(f, jobs, widest, a, stop)
		return
	}
	mark := a.Mark()
	k := newLanes(f, jobs, widest, a)
	c := k.laneCalc(a, stop)
	// Each squaring in the lanes halves the divisions that R² mod m takes; see seedOfRR. They leave
	// rr below 2m, which is enough as X is below m.
	squarings := min(bits.TrailingZeros(uint(k.rBits())), 3)
	for lane, job := range jobs {
		k.loadLane(k.rr, lane, nat.PowerOfTwo(k.rBits()+k.rBits()>>squarings, job.M, a, stop))
	}
	if squarings > 0 {
		c.Sqr(k.rr, k.rr, squarings)
	}
	x, es := c.enterJobs(jobs)
	c.powerInLanes(x, x, es[:len(jobs)])
	c.leaveJobs(jobs, x)
	a.Release(mark)
}

// ExpLanesConstTime is ExpLanes in constant time, for secret moduli, and exponents
// below 2^expBits. Each M has exactly Size bytes, and 8*Size bits fit those digits too.
func ExpLanesConstTime(f Family, jobs []Job, bits, expBits int, a *arena.Arena, stop cancel.Signal) {
	mark := a.Mark()
	k := newLanes(f, jobs, bits, a)
	c := k.laneCalc(a, stop)
	// R² mod m is the residue of R. It comes from that of 2 by a square for each further bit of
	// the logarithm of R, and a doubling for each that is set.
	for lane, job := range jobs {
		k.loadLane(k.rr, lane, nat.SecretPowerOfTwo(k.rBits()+1, job.M, job.Size, job.Size, a, stop))
	}
	for bit, unused := nat.BitLen([]uint64{uint64(k.rBits())})-2, c.Take(1); bit >= 0; bit-- {
		c.Sqr(k.rr, k.rr, 1)
		if k.rBits()>>bit&1 == 1 {
			c.SumAndDifference(k.rr, unused, k.rr, k.rr)
		}
	}
	// This leaves rr below 4m, and it need not be reduced further, as R >= 16m: the lanes for
	// AVX2 keep four spare bits, and with IFMA, R is a higher power of 16 than 2^(8*Size).
	// Entering any x < R then gives (x*rr + q*m)/R < 5m, and a product of two such numbers
	// is below 25m/16 + m < 5m again. With IFMA the last step above is a square, as R is an even power of 2.
	// So there rr < 2m and x < 3m, and x² < m*R, which the contract of a run of squarings asks for.
	x, es := c.enterJobs(jobs)
	c.PowerConstTime(x, x, expBits, es[:len(jobs)]...)
	c.leaveJobs(jobs, x)
	a.Release(mark)
}

// newLanes prepares the moduli of the jobs, one to a lane, and leaves rr 0 for the caller to fill.
// Idle lanes keep the modulus 0, and compute nonsense harmlessly.
func newLanes(f Family, jobs []Job, bits int, a *arena.Arena) Modulus {
	k := layOut(f, nil, bits, a)
	clear(k.consts)
	clear(k.rr)
	for lane := len(jobs); lane < k.lanes; lane++ { // an idle lane has the modulus 1, as the kernels' contracts need an odd one
		k.consts[lane], k.consts[k.lanes+lane] = 1<<64-1, 1
	}
	for lane, job := range jobs {
		m := job.M
		if table[f].OnlySquares {
			m = job.Root
		}
		k.consts[lane] = -nat.WordInverse(m[0])
		k.loadLane(k.consts[k.lanes:], lane, m)
	}
	return k
}

// laneCalc is Calc for a family with lanes, whose work area has to start as zeros.
func (k *Modulus) laneCalc(a *arena.Arena, stop cancel.Signal) Calc {
	c := k.Calc(a, stop)
	clear(c.Work)
	return c
}

// loadLane writes the limbs x into one lane of z, in the family's radix.
func (k *Modulus) loadLane(z []uint64, lane int, x []uint64) {
	lanes, width := k.lanes, k.digitBits
	for i := range k.digits {
		z[lanes*i+lane] = nat.Window(x, width*i) & (1<<width - 1)
	}
}

// enterJobs returns the residue of the bases, and the exponents.
func (c *Calc) enterJobs(jobs []Job) (x []uint64, es [MaxLanes][]uint64) {
	x = c.Take(1)
	clear(x)
	for lane, job := range jobs {
		c.loadLane(x, lane, job.X)
		es[lane] = job.E
	}
	c.Mul(x, x, c.rr)
	return x, es
}

// leaveJobs sets each Z to the value of its lane of x, and overwrites x.
func (c *Calc) leaveJobs(jobs []Job, x []uint64) {
	one := c.Take(1)
	c.plainOne(one)
	c.Mul(x, x, one) // (x + q*m)/R is at most m, as x and q are below R
	for lane, job := range jobs {
		c.storeLane(job.Z, x, lane)
		nat.ReduceOnce(job.Z, job.Z, 0, job.M)
	}
}

// storeLane sets the limbs z to the number whose digits are one lane of x.
func (c *Calc) storeLane(z, x []uint64, lane int) {
	mark, digits := c.arena.Mark(), c.arena.TakeDirty(c.digits)
	for i := range digits {
		digits[i] = x[c.lanes*i+lane] & (1<<c.digitBits - 1)
	}
	nat.Pack(z, digits, uint(c.digitBits))
	c.arena.Release(mark)
}
