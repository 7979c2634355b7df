package ring

import (
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// The operations of this file are not constant time.

// Mul sets z = x*y.
func (r *Ring) Mul(z, x, y []uint64, a *arena.Arena) {
	mark := a.Mark()
	out := r.resultsFor(z, a)
	for _, p := range r.active() {
		c := r.parts[p].Calc(a, nil)
		t := c.Take(1)
		c.Enter(t, r.Project(p, x, a, nil))
		c.MulLeave(out[p], t, r.Project(p, y, a, nil))
	}
	r.join(&out, a, nil)
	a.Release(mark)
}

// Exp sets z = x^e, for e of any length.
func (r *Ring) Exp(z, x, e []uint64, a *arena.Arena, stop cancel.Signal) {
	r.expIn(r.active(), z, x, e, a, stop)
}

// FinishExp turns z from x^e modulo the odd part into x^e mod m. z is not x.
func (r *Ring) FinishExp(z, x, e []uint64, a *arena.Arena, stop cancel.Signal) {
	if r.twos > 0 {
		r.expIn([]Part{Low}, z, x, e, a, stop)
	}
}

func (r *Ring) expIn(parts []Part, z, x, e []uint64, a *arena.Arena, stop cancel.Signal) {
	mark := a.Mark()
	out := r.resultsFor(z, a)
	for _, p := range parts {
		if p == Low && len(out[Low]) == 1 { // the usual even modulus, for which a calculator is too much
			out[Low][0] = word.PowerOfTwoExp(x[0], e, uint(r.twos))
			continue
		}
		c := r.parts[p].Calc(a, stop)
		if short, vanishes := r.shorten(p, x, e, a); vanishes {
			clear(out[p])
		} else {
			c.Exp(out[p], r.Project(p, x, a, stop), short)
		}
	}
	r.join(&out, a, stop)
	a.Release(mark)
}

// shorten returns an exponent that acts on x as e does modulo the part p, or reports
// that x^e is 0 there.
func (r *Ring) shorten(p Part, x, e []uint64, a *arena.Arena) (short []uint64, vanishes bool) {
	switch e = nat.Trim(e); {
	case p == Odd:
	case x[0]&1 == 0: // x^e has at least e twos
		return e, len(e) > 1 || len(e) == 1 && e[0] >= uint64(r.twos)
	case nat.BitLen(e) > r.twos: // the order of an odd x divides 2^k
		e = a.Copy(e, len(r.joiner))
		nat.Truncate(e, r.twos)
	}
	return e, false
}

// MultiExp sets z to the product of xs[i]^es[i].
func (r *Ring) MultiExp(z []uint64, xs, es [][]uint64, a *arena.Arena, stop cancel.Signal) {
	out, residues, exponents := r.resultsFor(z, a), make([][]uint64, len(xs)), make([][]uint64, len(xs))
	for _, p := range r.active() {
		c := r.parts[p].Calc(a, stop)
		for i, x := range xs {
			if stop.Stopped() {
				return
			}
			short, vanishes := r.shorten(p, x, es[i], a)
			if residues[i], exponents[i] = c.Take(1), short; vanishes {
				x, exponents[i] = nil, []uint64{1}
			}
			c.Enter(residues[i], r.Project(p, x, a, stop))
		}
		t := c.Take(1)
		c.MultiPower(t, residues, exponents)
		c.Leave(out[p], t)
	}
	r.join(&out, a, stop)
}

// ExpLanes is kernel.ExpLanes for moduli of either parity, whose odd parts fit
// the digits for that many bits. Each X is below its M, and apart from its Z.
func ExpLanes(f kernel.Family, jobs []kernel.Job, oddBits int, a *arena.Arena, stop cancel.Signal) {
	var oddJobs [kernel.MaxLanes]kernel.Job
	for lane, job := range jobs {
		if oddJobs[lane] = job; job.M[0]&1 == 0 {
			r := split(job.M, a, stop)
			clear(job.Z)
			oddJobs[lane] = kernel.Job{Z: job.Z[:len(r.odd)], X: r.Project(Odd, job.X, a, stop), E: job.E, M: r.odd}
		}
	}
	kernel.ExpLanes(f, oddJobs[:len(jobs)], oddBits, a, stop)
	for _, job := range jobs {
		if job.M[0]&1 == 0 { // splitting twice is cheaper than keeping a Ring for every lane
			r := split(job.M, a, stop)
			r.FinishExp(job.Z, job.X, job.E, a, stop)
		}
	}
}
