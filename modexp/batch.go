package modexp

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/ring"
	"github.com/modarith/modarith/inverse"
)

// A Job is one exponentiation of a [Batch]: Z = X^E mod M, or else Err. If Z is
// nil, Batch allocates it.
type Job struct {
	Z, X, E, M *big.Int
	Err        error
}

// Batch runs independent jobs on up to GOMAXPROCS goroutines, and with AVX2 or AVX-512 IFMA
// eight at once on each. Jobs may differ in every way. Every input is read before any
// Z is written, so jobs may share values.
//
// A bad job gets its own Err, and the rest finish. Batch itself returns an error
// only if ctx is done first; the jobs that did not finish then have that as Err.
func Batch(ctx context.Context, jobs []Job) error {
	b := newBatch(jobs)
	defer b.release()
	// Looking at short jobs would hold up the other cores, so it is shared too.
	spread(context.Background(), len(b.slabs), func(block int) { b.inspect(block, ctx.Done()) })
	tasks := schedule(slices.DeleteFunc(b.items, func(it item) bool { return b.results[it.index] == nil }), ctx.Done())
	spread(ctx, len(tasks), func(i int) {
		a := arena.Get()
		defer a.Put()
		for group := range tasks[i].groups() {
			mark := a.Mark()
			if tasks[i].inLanes {
				b.inLanes(ctx.Done(), group, a)
			} else {
				b.oneByOne(ctx.Done(), group)
			}
			a.Release(mark)
		}
	})

	var err error
	for i := range jobs {
		switch job := &jobs[i]; {
		case job.Err == nil && job.Z == nil:
			job.Z = nat.ToBig(new(big.Int), b.results[i])
		case job.Err == nil:
			nat.ToBig(job.Z, b.results[i])
		case errors.Is(job.Err, errUnfinished):
			if err == nil {
				err = ctx.Err()
			}
			job.Err = err
		}
	}
	return err
}

var errUnfinished = errors.New("unfinished")

const blockJobs = 256

// inspect fills in the items of a block, and gives each good job room for its result.
// Once stopped, it only tells the good jobs from the bad.
func (b *batch) inspect(block int, stop cancel.Signal) {
	first, end, limbs := block*blockJobs, min((block+1)*blockJobs, len(b.jobs)), 0
	var fit laneFit
	var planned [2]int // the lengths of the last modulus and of its odd part, which decide on lanes
	stopped := stop.Stopped()
	for i := first; i < end; i++ {
		job := &b.jobs[i]
		b.items[i], b.results[i] = item{index: i}, nil
		if job.Err = args.Big(job.M, job.X, job.E); job.Err != nil || stopped {
			continue
		}
		bits := job.M.BitLen()
		oddBits := bits - int(job.M.TrailingZeroBits())
		if planned != [2]int{bits, oddBits} {
			p := plan.ForBig(job.M)
			fit, planned = newLaneFit(&p, oddBits), [2]int{bits, oddBits}
		}
		b.items[i], limbs = newItem(i, fit.forJob(job), job.E.BitLen()), limbs+nat.Limbs(bits)
	}
	b.slabs[block] = arena.Borrow(limbs)
	slab := arena.On(b.slabs[block].Words)
	for i := first; i < end; i++ {
		if job := &b.jobs[i]; job.Err == nil {
			job.Err = errUnfinished
			if !stopped && !stop.Stopped() {
				b.results[i] = slab.Take(nat.Limbs(job.M.BitLen()))
			}
		}
	}
}

func (b *batch) oneByOne(stop cancel.Signal, items []item) {
	t := intpool.Get()
	defer t.Put()
	for _, it := range items {
		job := &b.jobs[it.index]
		err := bigUntil(&t[0], job.X, job.E, job.M, stop)
		if stop.Stopped() {
			return
		}
		job.Err = err
		if err == nil {
			nat.SetBig(b.results[it.index], &t[0])
		}
	}
}

func (b *batch) inLanes(stop cancel.Signal, items []item, a *arena.Arena) {
	var group [kernel.MaxLanes]kernel.Job
	for lane, it := range items {
		job := &b.jobs[it.index]
		m := nat.FromBig(job.M, a)
		x := ring.ReduceBig(job.X, m, a, stop)
		if job.E.Sign() < 0 && !gcd.Inverse(x, x, m, a, stop) && !stop.Stopped() {
			job.Err = &inverse.NoInverseError{GCD: nat.ToBig(new(big.Int), x), Index: -1}
		}
		group[lane] = kernel.Job{Z: b.results[it.index], X: x, E: nat.FromBig(job.E, a), M: m}
	}
	ring.ExpLanes(items[0].family, group[:len(items)], int(items[0].oddBits), a, stop)
	if stop.Stopped() {
		return
	}
	for _, it := range items {
		if job := &b.jobs[it.index]; errors.Is(job.Err, errUnfinished) {
			job.Err = nil
		}
	}
}
