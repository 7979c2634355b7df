package lanes

import (
	"slices"

	"github.com/modarith/modarith/internal/plumbing/arena"
)

// Products returns x*y and x*x on the moduli of jobs, from the assembly and from
// its twin. place moves each operand to memory of the test's choice.
func Products(jobs []Job, n int, place func([]uint64) []uint64) (got, want []uint64) {
	g := newGroup(jobs, n, new(arena.Arena))
	g.consts, g.work = place(g.consts), place(g.work)
	x, y, z := place(g.zeros()), place(g.zeros()), place(g.zeros())
	for lane, job := range jobs {
		g.put(x, lane, job.X)
		g.put(y, lane, job.E)
	}
	for _, other := range [][]uint64{y, x} {
		g.mul(z, x, other)
		got = append(got, z...)
		g.mulPortable(z, x, other)
		want = append(want, z...)
	}

	table := place(slices.Concat(x, y, z, x))
	offsets := [Count]uint64{1: uint64(len(x)), 2: uint64(2 * len(x)), 5: uint64(len(x)), 7: uint64(3 * len(x))}
	pick(z, table, &offsets)
	got = append(got, z...)
	scan(z, table, &offsets, 4)
	got = append(got, z...)
	scanPortable(z, table, &offsets)
	want = slices.Concat(want, z, z)

	state := [8 * Count]uint64(slices.Concat(g.consts[:2*Count], make([]uint64, Count), x[:Count], make([]uint64, Count), y[:Count], make([]uint64, Count), z[:Count]))
	twin := state
	raise64(&state, 50)
	raise64Portable(&twin, 50)
	got, want = append(got, state[5*Count:7*Count]...), append(want, twin[5*Count:7*Count]...)
	for i := range got {
		got[i] &= digitMask
	}
	return got, want
}
