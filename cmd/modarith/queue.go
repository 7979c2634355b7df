package main

import (
	"context"
	"errors"
	"runtime"

	"github.com/modarith/modarith/modexp"
)

// errQueued is a solver's word that its answer will come from the queue.
var errQueued = errors.New("queued")

// A queue holds exponentiations for one batch. Any other answer, and any wait for
// input, first drains it, so that answers keep their order and come in time.
type queue struct {
	run   func([]modexp.Job) error
	jobs  []modexp.Job
	lines []int
	bits  int     // of all operands
	work  float64 // in products of limbs
}

func (s *session) enqueue(ctx context.Context, line int, job modexp.Job) error {
	const (
		maxJobs = 1024
		maxBits = 1 << 26
		maxWork = 2e9 // a fraction of a second, past the first few jobs
	)
	q, limbs := &s.queue, float64(job.M.BitLen()/64+1)
	work := limbs * limbs * float64(job.E.BitLen())
	if work > maxWork && q.work < maxWork { // quick answers are not to wait for it
		s.drain()
	}
	q.run = func(jobs []modexp.Job) error { return modexp.Batch(ctx, jobs) }
	q.jobs, q.lines = append(q.jobs, job), append(q.lines, line)
	q.bits += job.X.BitLen() + job.E.BitLen() + job.M.BitLen()
	q.work += work
	// A time limit is for one case, and ends when the solver returns.
	if s.timeout > 0 || len(q.jobs) == maxJobs || q.bits > maxBits || q.work > maxWork && len(q.jobs)%(8*runtime.GOMAXPROCS(0)) == 0 {
		s.drain()
	}
	return errQueued
}

func (s *session) drain() {
	q := s.queue
	if len(q.jobs) == 0 {
		return
	}
	s.queue = queue{jobs: q.jobs[:0], lines: q.lines[:0]}
	_ = q.run(q.jobs) // each job has its own error
	for i, job := range q.jobs {
		answer, err := s.result(job.Z, job.Err)
		s.finish(q.lines[i], answer, err)
	}
	clear(q.jobs)
}
