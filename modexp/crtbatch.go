package modexp

import (
	"context"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/crt"
)

// A CRTJob is one private-key operation of a [BatchCRTConstTime]: Z = X^E mod M, or else Err.
// Z, X and E are as for [SecretCRT.ExpConstTime].
type CRTJob struct {
	Z, X, E []byte
	M       *SecretCRT
	Err     error
}

// BatchCRTConstTime is [Batch] for [SecretCRT.ExpConstTime], in constant time. The jobs may be under
// one key or each under its own, and their primes share the vector lanes. It reveals only
// the lengths, which jobs have the same M, and which have the very same slice for E. Neighbours
// that have both are a little faster, as their exponent is reduced only once.
//
// A hardware fault in one prime's work gives the primes away, so check a signature before
// releasing it. [Batch] does that for many at once.
func BatchCRTConstTime(ctx context.Context, jobs []CRTJob) error {
	work, items, stop := make([]crt.Job, len(jobs)), make([]item, 0, len(jobs)), cancel.Signal(ctx.Done())
	for i := range jobs {
		job := &jobs[i]
		if job.Err = job.check(); job.Err != nil {
			continue
		}
		job.Err = errUnfinished
		if stop.Stopped() {
			continue
		}
		work[i] = crt.Job{Z: make([]byte, len(job.Z)), X: job.X, E: job.E, Primes: job.M.crt()}
		var fit laneFit
		bits := work[i].Primes.WidestBits()
		if p := plan.Choose(plan.ShapeOfSecret(bits / 8)); !job.M.forced {
			fit = newLaneFit(&p, bits)
			// The scheduler counts jobs, and each of these fills several lanes.
			fit.breakEven = uint8(int(fit.breakEven) / work[i].Primes.Count())
		}
		items = append(items, newItem(i, fit, min(bits, 8*len(job.E))))
	}

	tasks := schedule(items, stop)
	spread(ctx, len(tasks), func(i int) {
		for group := range tasks[i].groups() {
			var lanes crt.Lanes
			if first := group[0]; tasks[i].inLanes {
				p := plan.Choose(plan.ShapeOfSecret(int(first.oddBits) / 8))
				lanes = crt.Lanes{Family: first.family, Bits: p.Bits, ExpBits: first.expBits, BreakEven: int(p.BreakEven)}
			}
			var room [kernel.MaxLanes]crt.Job
			for j, it := range group {
				room[j] = work[it.index]
			}
			secret.Run(func(a *arena.Arena) { lanes.Exp(room[:len(group)], a, stop) })
			if stop.Stopped() {
				return
			}
			for _, it := range group {
				jobs[it.index].Err = nil
			}
		}
	})

	var err error
	for i := range jobs {
		deliver(ctx, jobs[i].Z, work[i].Z, &jobs[i].Err, &err)
	}
	return err
}

func (job *CRTJob) check() error {
	switch {
	case job.M == nil:
		return errs.ErrNilModulus
	case job.M.crt == nil:
		return errs.ErrUnprepared
	}
	return args.Output(job.Z, job.M.Size())
}
