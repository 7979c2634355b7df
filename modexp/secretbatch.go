package modexp

import (
	"context"
	"errors"
	"slices"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/ifma"
	"github.com/modarith/modarith/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/ring"
	"github.com/modarith/modarith/internal/route"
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
	var items []item
	for i := range jobs {
		job, part := &jobs[i], &b.parts[i]
		if part.m, job.Err = ring.TrimSecret(job.M); job.Err == nil {
			job.Err = args.Output(job.Z, len(part.m))
		}
		if job.Err != nil {
			continue
		}
		plan, _ := fastpath.Select(ring.Widest(len(part.m)), fastpath.Auto) // a valid modulus
		it := newItem(i, open(&plan), 8*len(part.m), 8*len(job.E))
		if 8*len(job.X) > ifma.DigitBits*it.digits { // the lanes cannot reduce it
			it.digits = 0
		}
		part.path, part.result = open(&plan).ConstTime, make([]byte, len(job.Z))
		items, job.Err = append(items, it), errUnfinished
	}

	tasks := schedule(items)
	spread(ctx, len(tasks), func(i int) {
		secret.Run(func(a *arena.Arena) {
			if a.Done = ctx.Done(); tasks[i].inLanes {
				for group := range slices.Chunk(tasks[i].items, lanes.Count) {
					b.inLanes(group, a)
				}
				return
			}
			for _, it := range tasks[i].items {
				job, part := &jobs[it.index], &b.parts[it.index]
				if ring.ExpOnceConstTime(part.path, part.result, job.X, job.E, part.m, a); !a.Stopped() {
					job.Err = nil
				}
			}
		})
	})

	var err error
	for i := range jobs {
		if job := &jobs[i]; job.Err == nil {
			copy(job.Z, b.parts[i].result)
		} else if errors.Is(job.Err, errUnfinished) {
			job.Err, err = ctx.Err(), ctx.Err()
		}
		clear(b.parts[i].result)
	}
	return err
}

type secretBatch struct {
	jobs  []SecretJob
	parts []secretPart
}

type secretPart struct {
	m, result []byte
	path      route.Path
}

func (b *secretBatch) inLanes(items []item, a *arena.Arena) {
	var group [lanes.Count]lanes.Job
	for lane, it := range items {
		job, size := &b.jobs[it.index], len(b.parts[it.index].m)
		m := nat.FromBytes(b.parts[it.index].m, a)
		group[lane] = lanes.Job{Z: a.TakeDirty(len(m)), X: nat.FromBytes(job.X, a), E: nat.FromBytes(job.E, a), M: m, Size: size}
	}
	if lanes.ExpConstTime(group[:len(items)], items[0].digits, items[0].expBits, a); a.Stopped() {
		return
	}
	for lane, it := range items {
		nat.ToBytes(b.parts[it.index].result, group[lane].Z)
		b.jobs[it.index].Err = nil
	}
}
