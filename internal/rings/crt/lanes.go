package crt

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Job sets Z = X^E modulo the primes. All are big-endian.
type Job struct {
	Z, X, E []byte
	Primes  *Primes
}

// sharesExponent reports whether two jobs have the same primes and the very same slice for E. It
// compares addresses, and never the secret bytes.
func (job *Job) sharesExponent(other *Job) bool {
	return job.Primes == other.Primes && len(job.E) == len(other.E) && (len(job.E) == 0 || &job.E[0] == &other.E[0])
}

// Lanes says how the primes of some jobs share a family's lanes.
type Lanes struct {
	Family        kernel.Family // or None
	Bits, ExpBits int           // every prime fits the digits for Bits, and no shortened exponent is longer than ExpBits
	BreakEven     int           // how many primes take as long one by one as a full group does
}

// Exp runs the jobs with each prime in a lane, as far as they fill the lanes. The arena is a secret one.
func (l Lanes) Exp(jobs []Job, a *arena.Arena, stop cancel.Signal) {
	// The last jobs run alone if they would leave a group too empty. That costs a little less than
	// BreakEven tells, as two primes of a job may run side by side.
	count, lanes := 0, l.Family.Describe().Lanes
	for i := range jobs {
		count += jobs[i].Primes.Count()
	}
	for len(jobs) > 0 && (l.Family == kernel.None || lastGroup(count, lanes) <= l.BreakEven) {
		mark, job := a.Mark(), &jobs[len(jobs)-1]
		if l.Family != kernel.None && job.Primes.Count() > lastGroup(count, lanes) {
			break
		}
		job.Primes.exp(job.Z, job.X, job.E, a, stop)
		jobs, count = jobs[:len(jobs)-1], count-job.Primes.Count()
		a.Release(mark)
	}

	// The powers lie in the arena one after another, in the order of the jobs and their primes.
	limbs := 0
	for i := range jobs {
		limbs += jobs[i].Primes.Limbs
	}
	powers := a.TakeDirty(limbs)
	var exponents []uint64 // those of the present job, shortened for each prime in turn
	var room [kernel.MaxLanes]kernel.Job
	group, left := room[:0], powers
	for j := 0; j < len(jobs) && !stop.Stopped(); j++ {
		job := &jobs[j]
		x := nat.FromBytes(job.X, a)
		if j == 0 || !job.sharesExponent(&jobs[j-1]) {
			exponents = job.Primes.shortenAll(job.E, a)
		}
		rest := exponents
		for i := range job.Primes.parts {
			p := &job.Primes.parts[i]
			z := left[:len(p.joiner)]
			p.Ring.ReduceConstTime(z, x, a)
			group = append(group, kernel.Job{Z: z, X: z, E: rest[:len(z)], M: p.Ring.Value(), Size: p.Size})
			left, rest = left[len(z):], rest[len(z):]
			if len(group) == lanes || len(left) == 0 {
				kernel.ExpLanesConstTime(l.Family, group, l.Bits, l.ExpBits, a, stop)
				group = room[:0]
			}
		}
	}
	for j := 0; j < len(jobs) && !stop.Stopped(); j++ {
		job := &jobs[j]
		sum := a.Take(job.Primes.Limbs)
		for i := range job.Primes.parts {
			p := &job.Primes.parts[i]
			p.extend(sum, powers[:len(p.joiner)], a)
			powers = powers[len(p.joiner):]
		}
		nat.ToBytes(job.Z, sum)
	}
}

// lastGroup returns how many of count > 0 primes are in the last group. The lanes are a power of
// two, and constant-time code must hold no division.
func lastGroup(count, lanes int) int { return (count-1)&(lanes-1) + 1 }
