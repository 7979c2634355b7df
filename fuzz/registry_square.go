package fuzz

import (
	"cmp"
	"context"
	"math/big"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/modexp"
)

// squareEntries are the powers modulo a square that work on its root. The public functions find a
// square only where that pays, so each family is also called directly, at every width that it takes.
func squareEntries() []entry {
	entries := []entry{
		{op: Exp, name: "Batch on a square", run: batchOnSquare},
		{op: Exp, name: "consttime.Squared", run: onPowers(squaredPower)},
	}
	for f := range kernel.Families() {
		const anyServedBits = 2048
		if f.Available() && f.Squared(anyServedBits) != kernel.None {
			entries = append(entries, entry{op: Exp, name: "square on " + f.Describe().Name, run: onHalves(f)})
		}
	}
	return entries
}

// exactRoot returns the square root of m, or nil unless m is a square above 0.
func exactRoot(m *big.Int) *big.Int {
	if m.Sign() <= 0 {
		return nil
	}
	if root := new(big.Int).Sqrt(m); new(big.Int).Mul(root, root).Cmp(m) == 0 {
		return root
	}
	return nil
}

// onHalves runs the family that multiplies modulo an odd square on the arithmetic of f.
func onHalves(f kernel.Family) Func {
	return onBig(func(z, x, e, m *big.Int) error {
		root, squared := exactRoot(m), f.Squared(m.BitLen())
		if root == nil || m.Bit(0) == 0 || squared == kernel.None || e.Sign() <= 0 {
			return ErrSkip
		}
		a := new(arena.Arena)
		job := kernel.Job{E: nat.FromBig(e, a), M: nat.FromBig(m, a), Root: nat.FromBig(root, a)}
		job.Z, job.X = a.Take(len(job.M)), a.Copy(nat.FromBig(new(big.Int).Mod(x, m), a), len(job.M))
		if squared.Describe().Lanes > 1 {
			kernel.ExpLanes(squared, []kernel.Job{job}, m.BitLen(), a, nil)
		} else {
			k := kernel.NewSquare(squared, job.M, job.Root, m.BitLen(), true, a)
			c := k.Calc(a, nil)
			c.Exp(job.Z, job.X, job.E)
		}
		nat.ToBig(z, job.Z)
		return nil
	})
}

// batchOnSquare fills the lanes with jobs on one modulus, since the neighbours of a square are none.
func batchOnSquare(a ...*big.Int) (*big.Int, error) {
	m := a[2]
	if m.Sign() <= 0 || exactRoot(new(big.Int).Rsh(m, m.TrailingZeroBits())) == nil {
		return nil, ErrSkip
	}
	jobs, ours := make([]modexp.Job, kernel.MaxLanes), pick(a, kernel.MaxLanes)
	for i := range jobs {
		jobs[i] = modexp.Job{X: neighbour(a[0], i), E: neighbour(a[1], i), M: m}
	}
	jobs[ours] = modexp.Job{X: a[0], E: a[1], M: m}
	err := modexp.Batch(context.Background(), jobs)
	return jobs[ours].Z, cmp.Or(err, jobs[ours].Err)
}

func squaredPower(c *natCase) error {
	root := exactRoot(c.modulus().BigVarTime())
	if root == nil {
		return ErrSkip
	}
	value, _ := c.magnitude(root)
	m, err := consttime.NewModulus(value)
	if err == nil {
		m.Squared().Exp(c.z, c.x, c.y)
	}
	return err
}
