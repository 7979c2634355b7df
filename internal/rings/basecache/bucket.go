package basecache

import "github.com/modarith/modarith/internal/plumbing/tuning"

// A bucket holds what is known of the keys whose hashes lead to it.
type bucket struct {
	tables    *Table // the head of a chain
	sightings [8]sighting
}

// A sighting counts the uses of a key that has no table. It holds only a hash, so it has a fixed
// size, and a collision can do no more than earn a table early.
type sighting struct {
	hash        uint64
	first, last uint64 // by the cache's clock
	count       int
}

// find returns the table for k, built or not, or nil.
func (b *bucket) find(k Key) *Table {
	for t := b.tables; t != nil; t = t.next {
		if t.hash == k.hash && t.exponents == k.exponents && t.x.Cmp(k.x) == 0 && t.m.Cmp(k.m) == 0 {
			return t
		}
	}
	return nil
}

// remove takes t out of the chain.
func (b *bucket) remove(t *Table) {
	link := &b.tables
	for *link != t {
		link = &(*link).next
	}
	*link, t.next = t.next, nil
}

// sight counts a use at the time now, in place of the stalest record if the key has none. If
// that use earns a table, it returns the time of the first, and the count starts again.
// Otherwise it returns 0.
func (b *bucket) sight(hash, now uint64) (since uint64) {
	stalest := &b.sightings[0]
	for i := range b.sightings {
		s := &b.sightings[i]
		if s.hash == hash && s.count > 0 {
			s.count++
			s.last = now
			if s.count == tuning.RememberSightings {
				since, *s = s.first, sighting{}
			}
			return since
		}
		if s.last < stalest.last {
			stalest = s
		}
	}
	*stalest = sighting{hash: hash, first: now, last: now, count: 1}
	return 0
}
