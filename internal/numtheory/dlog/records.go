package dlog

import (
	"maps"
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
)

// maxRecords keeps the records of a search to about 4 MiB.
const maxRecords = 1 << 15

// records are the rare places that a search has passed, by their hashes.
type records struct {
	places map[uint64]exponents
	// rare is a mask: a place is rare if its hash has none of these bits. They are adjacent, and
	// just above the low bits that choose the jump.
	rare uint64
}

// newRecords returns empty records for a search through size exponents. It makes places so rare
// that the sqrt(size) steps of such a search pass about 2^12 of them.
func newRecords(size *big.Int) *records {
	zeros := min(max(size.BitLen()/2-12, 4), 44)
	return &records{places: map[uint64]exponents{}, rare: (1<<zeros - 1) * kernel.Jumps}
}

func (r *records) isRare(hash uint64) bool { return hash&r.rare == 0 }

// add records a rare place. When the records are full, it makes places twice as rare and drops
// those that no longer are. Walkers that have met still reach a recorded place, only later.
func (r *records) add(hash uint64, place exponents) {
	r.places[hash] = place
	for len(r.places) >= maxRecords { // this ends, as each new bit of rare halves the possible hashes
		r.rare |= r.rare << 1
		maps.DeleteFunc(r.places, func(hash uint64, _ exponents) bool { return !r.isRare(hash) })
	}
}
