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
	var room [kernel.MaxLanes]kernel.Job
	group, left := room[:0], powers
	for j := 0; j < len(jobs) && !stop.Stopped(); j++ {
		job := &jobs[j]
		x, e := nat.FromBytes(job.X, a), nat.FromBytes(job.E, a)
		for i := range job.Primes.parts {
			p := &job.Primes.parts[i]
			z := left[:len(p.joiner)]
			p.Ring.ReduceConstTime(z, x, a)
			group, left = append(group, kernel.Job{Z: z, X: z, E: job.Primes.shorten(e, i, a), M: p.Ring.Value(), Size: p.Size}), left[len(z):]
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
