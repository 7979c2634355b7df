package kernel

// This file is for searches, which run one computation from several starts, all modulo the
// same public number. Nothing in it is constant time.

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Uniform is a calculator with the same odd modulus in each of its lanes. Its family may
// have just one. Besides its own methods, it serves Mul, MulTwo, Sqr, One and SumAndDifference.
type Uniform struct {
	Calc
	value []uint64
}

// NewUniform prepares m, which has no leading zero limbs. The result refers to m and to
// memory from a.
func NewUniform(f Family, m []uint64, a *arena.Arena, stop cancel.Signal) Uniform {
	if table[f].Lanes == 1 {
		k := New(f, m, a, stop)
		return Uniform{k.Calc(a, stop), m}
	}
	width := nat.BitLen(m)
	if f.RBits(width) < width+4 { // every family keeps two spare bits, and SumAndDifference needs four
		width += 2
	}
	jobs := make([]Job, table[f].Lanes)
	for lane := range jobs {
		jobs[lane].M = m
	}
	k := newLanes(f, jobs, width, a)
	rr := nat.PowerOfTwo(2*k.rBits(), m, a, stop)
	for lane := range jobs {
		k.loadLane(k.rr, lane, rr)
	}
	return Uniform{k.laneCalc(a, stop), m}
}

// Lanes returns how many numbers a residue holds.
func (u *Uniform) Lanes() int { return u.lanes }

// Residue returns a new residue, whose lanes hold the limbs xs, each below m.
func (u *Uniform) Residue(xs [][]uint64) []uint64 {
	if !u.interleaved() {
		z := u.Take(1)
		u.Enter(z, xs[0])
		return z
	}
	var jobs [MaxLanes]Job
	for lane, x := range xs {
		jobs[lane].X = x
	}
	z, _ := u.enterJobs(jobs[:u.lanes])
	return z
}

// Values returns, in new limbs, the number below m that each lane of the residue x stands for.
func (u *Uniform) Values(x []uint64) [][]uint64 {
	values, jobs := make([][]uint64, u.lanes), make([]Job, u.lanes)
	for lane := range values {
		values[lane] = u.arena.TakeDirty(len(u.value))
		jobs[lane] = Job{Z: values[lane], M: u.value}
	}
	if u.interleaved() {
		t := u.Take(1)
		copy(t, x)
		u.leaveJobs(jobs, t)
	} else {
		u.Leave(values[0], x)
	}
	return values
}

// Table returns the residues in the form in which MulByEntries reads them.
func (u *Uniform) Table(residues [][]uint64) []uint64 {
	table := u.Take(len(residues))
	for i, x := range residues {
		copy(table[i*u.size:], x)
	}
	return u.pack(table)
}

// MulByEntries multiplies each lane of z by that lane of the entry whose number it has in
// entries. It overwrites the residue spare.
func (u *Uniform) MulByEntries(z, table []uint64, entries *[MaxLanes]uint64, spare []uint64) {
	if !u.interleaved() {
		u.Mul(z, z, table[int(entries[0])*u.size:][:u.size])
		return
	}
	var offsets [MaxLanes]uint64
	for lane, entry := range entries {
		offsets[lane] = entry * uint64(u.size)
	}
	u.gather(spare, table, &offsets)
	u.Mul(z, z, spare)
}

// Hash sets z to a hash of all the digits of each lane of x. Two numbers that differ in any
// digit get unrelated hashes, even in a subgroup whose products only add, such as that of 1+n
// modulo n².
//
// It hashes the form in which the number is kept. One that comes from a product nearly always has
// the same form: the other, which is larger by m, turns up with a chance of about m/R.
func (u *Uniform) Hash(z *[MaxLanes]uint64, x []uint64) {
	// The digits are the coefficients of a polynomial, which is evaluated at an odd word. That is
	// still linear, so the last step is not.
	const point, mixer = 0x9e3779b97f4a7c15, 0x6a09e667f3bcc909 // from the golden ratio and the root of 2
	mask := ^uint64(0) >> (64 - u.digitBits)
	for lane := range u.lanes {
		var sum uint64
		for i := lane; i < u.lanes*u.digits; i += u.lanes {
			sum = (sum + x[i]&mask) * point
		}
		high, low := bits.Mul64(sum^sum>>32, mixer)
		z[lane] = high ^ low
	}
}
