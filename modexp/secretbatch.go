package modexp

import (
	"context"
	"errors"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// A SecretJob is one exponentiation of a [BatchConstTime]: Z = X^E mod M, or else
// Err. All are big-endian, and only their lengths are public. M must be odd, and
// len(Z) must be its length without leading zeros.
type SecretJob struct {
	Z, X, E, M []byte
	Err        error
}

// BatchConstTime is [Batch] in constant time. It reveals of each M what
// [NewConstTime] does.
func BatchConstTime(ctx context.Context, jobs []SecretJob) error {
	b := secretBatch{jobs: jobs, parts: make([]secretPart, len(jobs))}
	items, stop := make([]item, 0, len(jobs)), cancel.Signal(ctx.Done())
	for i := range jobs {
		job, part := &jobs[i], &b.parts[i]
		if part.m, job.Err = modsecret.Trim(job.M); job.Err == nil {
			job.Err = args.Output(job.Z, len(part.m))
		}
		if job.Err != nil {
			continue
		}
		job.Err = errUnfinished
		if stop.Stopped() {
			continue
		}
		p := plan.Choose(plan.ShapeOfSecret(len(part.m)))
		fit := newLaneFit(&p, p.Bits)
		if p.Lanes != kernel.None && 8*len(job.X) > p.Lanes.RBits(p.Bits) { // the lanes cannot reduce it
			fit = laneFit{}
		}
		it := newItem(i, fit, 8*len(job.E))
		part.family, part.result = p.ConstTime, make([]byte, len(job.Z))
		items = append(items, it)
	}

	tasks := schedule(items, stop)
	spread(ctx, len(tasks), func(i int) {
		secret.Run(func(a *arena.Arena) {
			if tasks[i].inLanes {
				for group := range tasks[i].groups() {
					b.inLanes(stop, group, a)
				}
				return
			}
			for _, it := range tasks[i].items {
				job, part := &jobs[it.index], &b.parts[it.index]
				modsecret.ExpOnce(part.family, part.result, job.X, job.E, part.m, a, stop)
				if !stop.Stopped() {
					job.Err = nil
				}
			}
		})
	})

	var err error
	for i := range jobs {
		deliver(ctx, jobs[i].Z, b.parts[i].result, &jobs[i].Err, &err)
	}
	return err
}

// deliver moves a secret result to z, if the job has no error. If it did not finish, it gets that of
// the batch, which is then the context's.
func deliver(ctx context.Context, z, result []byte, ofJob, ofBatch *error) {
	if *ofJob == nil {
		copy(z, result)
	} else if errors.Is(*ofJob, errUnfinished) {
		if *ofBatch == nil {
			*ofBatch = ctx.Err()
		}
		*ofJob = *ofBatch
	}
	clear(result)
}

type secretBatch struct {
	jobs  []SecretJob
	parts []secretPart
}

type secretPart struct {
	m, result []byte
	family    kernel.Family
}

func (b *secretBatch) inLanes(stop cancel.Signal, items []item, a *arena.Arena) {
	var group [kernel.MaxLanes]kernel.Job
	for lane, it := range items {
		job, size := &b.jobs[it.index], len(b.parts[it.index].m)
		m := nat.FromBytes(b.parts[it.index].m, a)
		group[lane] = kernel.Job{Z: a.TakeDirty(len(m)), X: nat.FromBytes(job.X, a), E: nat.FromBytes(job.E, a), M: m, Size: size}
	}
	kernel.ExpLanesConstTime(items[0].family, group[:len(items)], int(items[0].oddBits), items[0].expBits, a, stop)
	if stop.Stopped() {
		return
	}
	for lane, it := range items {
		nat.ToBytes(b.parts[it.index].result, group[lane].Z)
		b.jobs[it.index].Err = nil
	}
}
