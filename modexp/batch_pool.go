package modexp

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/preempt"
)

// A batch is pooled, since allocating and collecting it would hold up short jobs.
type batch struct {
	jobs    []Job
	items   []item
	results [][]uint64     // nil for a bad job
	slabs   []*arena.Block // the memory of the results, for each block of jobs
}

// batches has a pool for each bit length of the number of jobs, so that short batches
// do not keep the memory of a long one alive.
var batches [bits.UintSize]sync.Pool

func poolFor(jobs []Job) *sync.Pool { return &batches[bits.Len(uint(len(jobs)))] }

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// newBatch returns a batch with room for jobs, to be given back with release.
func newBatch(jobs []Job) *batch {
	b, ok := poolFor(jobs).Get().(*batch)
	if !ok {
		b = new(batch)
	}
	b.jobs, b.items, b.results = jobs, resized(b.items, len(jobs)), resized(b.results, len(jobs))
	b.slabs = resized(b.slabs, (len(jobs)+blockJobs-1)/blockJobs)
	return b
}

func (b *batch) release() {
	for _, slab := range b.slabs {
		if slab != nil {
			slab.Return()
		}
	}
	clear(b.slabs)
	preempt.Clear(b.results) // they point into the slabs
	pool := poolFor(b.jobs)
	b.jobs = nil
	pool.Put(b)
}
