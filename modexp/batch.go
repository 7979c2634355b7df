package modexp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/arena"
	"github.com/modarith/modarith/internal/gcd"
	"github.com/modarith/modarith/internal/lanes"
	"github.com/modarith/modarith/internal/nat"
	"github.com/modarith/modarith/internal/ring"
	"github.com/modarith/modarith/internal/route"
	"github.com/modarith/modarith/internal/word"
	"github.com/modarith/modarith/inverse"
)

// A Job is one exponentiation of a [Batch]: Z = X^E mod M, or else Err. If Z is
// nil, Batch allocates it.
type Job struct {
	Z, X, E, M *big.Int
	Err        error
}

// Batch runs independent jobs on up to GOMAXPROCS goroutines, and with AVX-512 IFMA
// eight to a vector. Jobs may differ in every way. Every input is read before any
// Z is written, so jobs may share values.
//
// A bad job gets its own Err, and the rest finish. Batch itself returns an error
// only if ctx is done first; the jobs that did not finish then have that as Err.
func Batch(ctx context.Context, jobs []Job) error {
	b := batch{jobs: jobs, results: make([][]uint64, len(jobs))}
	// Looking at short jobs takes a tenth as long as running them, so it is shared too.
	const block = 256
	items := make([]item, len(jobs))
	spread(context.Background(), (len(jobs)+block-1)/block, func(i int) {
		b.inspect(items[i*block:min(i*block+block, len(jobs))], i*block)
	})
	tasks := schedule(slices.DeleteFunc(items, func(it item) bool { return b.results[it.index] == nil }))
	spread(ctx, len(tasks), func(i int) {
		a := arena.GetUntil(ctx)
		defer a.Put()
		if tasks[i].inLanes {
			b.inLanes(tasks[i].items, a)
		} else {
			b.oneByOne(ctx, tasks[i].items, a)
		}
	})

	var err error
	for i := range jobs {
		switch job := &jobs[i]; {
		case job.Err == nil && job.Z == nil:
			job.Z = nat.ToBig(new(big.Int), b.results[i])
		case job.Err == nil:
			nat.ToBig(job.Z, b.results[i])
		case errors.Is(job.Err, errUnfinished) || errors.Is(job.Err, ctx.Err()):
			job.Err, err = ctx.Err(), ctx.Err()
		}
	}
	return err
}

var errUnfinished = errors.New("unfinished")

type batch struct {
	jobs    []Job
	results [][]uint64
}

// inspect fills in the items of the jobs from first on, and gives each good job
// room for its result.
func (b *batch) inspect(items []item, first int) {
	limbs := 0
	for i := range items {
		job := &b.jobs[first+i]
		plan, err := fastpath.Select(job.M, fastpath.Auto)
		if items[i].index = first + i; err == nil {
			err = route.CheckOperands(job.X, job.E)
		}
		if job.Err = err; err == nil {
			bits := job.M.BitLen()
			items[i], limbs = newItem(first+i, open(&plan), bits-int(job.M.TrailingZeroBits()), job.E.BitLen()), limbs+nat.Limbs(bits)
		}
	}
	slab := arena.On(make([]uint64, limbs))
	for _, it := range items {
		if job := &b.jobs[it.index]; job.Err == nil {
			b.results[it.index], job.Err = slab.Take(nat.Limbs(job.M.BitLen())), errUnfinished
		}
	}
}

func (b *batch) oneByOne(ctx context.Context, items []item, a *arena.Arena) {
	t := arena.GetInts()
	defer t.Put()
	for _, it := range items {
		job := &b.jobs[it.index]
		if job.Err = bigUntil(ctx, &t[0], job.X, job.E, job.M); job.Err == nil {
			copy(b.results[it.index], nat.FromBig(&t[0], a))
		}
	}
}

// inLanes runs the odd parts in the lanes, and any powers of two after them.
func (b *batch) inLanes(items []item, a *arena.Arena) {
	var (
		rings [lanes.Count]ring.Ring
		bases [lanes.Count][]uint64
		group [lanes.Count]lanes.Job
	)
	for lane, it := range items {
		job := &b.jobs[it.index]
		m := nat.FromBig(job.M, a)
		x := ring.ReduceBig(job.X, m, a)
		if job.E.Sign() < 0 && !gcd.Inverse(x, x, m, a) {
			job.Err = &inverse.NoInverseError{GCD: nat.ToBig(new(big.Int), x), Index: -1}
		}
		rings[lane], bases[lane] = ring.Split(m, a), x
		odd := rings[lane].Odd()
		group[lane] = lanes.Job{Z: b.results[it.index][:len(odd)], X: ring.Reduce(x, false, odd, a), E: nat.FromBig(job.E, a), M: odd}
	}
	if lanes.Exp(group[:len(items)], items[0].digits, a); a.Stopped() {
		return
	}
	for lane, it := range items {
		if job := &b.jobs[it.index]; errors.Is(job.Err, errUnfinished) {
			if rings[lane].Finish(b.results[it.index], bases[lane], group[lane].E, a); !a.Stopped() {
				job.Err = nil
			}
		}
	}
}

// Batch64 sets z[i] = x[i]^e[i] mod m[i], as [Batch] would. The slices must have
// one length, and z may be one of the others. On any error, z is untouched.
func Batch64(ctx context.Context, z, x, e, m []uint64) error {
	for _, in := range [...][]uint64{x, e, m} {
		if err := ring.CheckLengths(len(z), len(in)); err != nil {
			return err
		}
	}
	if i := slices.Index(m, 0); i >= 0 {
		return fmt.Errorf("index %d: %w", i, route.ErrZeroModulus)
	}
	const run = 32 * lanes.Count
	results, vectors := make([]uint64, len(z)), fastpath.IFMA.Available()
	spread(ctx, (len(z)+run-1)/run, func(part int) {
		i, end := part*run, min(part*run+run, len(z))
		for ; vectors && i+lanes.Count <= end; i += lanes.Count {
			type vector = [lanes.Count]uint64
			lanes.Exp64((*vector)(results[i:]), (*vector)(x[i:]), (*vector)(e[i:]), (*vector)(m[i:]))
		}
		for ; i < end; i++ {
			results[i] = word.Exp(x[i], e[i:i+1], m[i])
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	copy(z, results)
	return nil
}
