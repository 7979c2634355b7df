package dlog

import (
	"math/big"
	"math/rand/v2"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// A herd is the arithmetic of a search's walkers, which all step together; walks.go describes
// them.
type herd interface {
	// put moves a walker to x.
	put(walker int, x *big.Int)
	// run takes up to 4096 steps of every walker, and returns how many. It ends early after a
	// step that brings some walker to a rare place: one whose hash has none of the bits of rare.
	run(rare uint64) int
	// hashes returns a hash of each walker's whole place, and distances the sum of each walker's
	// jumps. The caller may reset a distance by writing to that slice.
	hashes() []uint64
	distances() []uint64
	close()
}

// onWords reports whether m is a prime of one word, which is what a wordHerd needs.
func onWords(m *big.Int) bool { return m.IsUint64() && primality.Is64(m.Uint64()) }

func countWalkers(m *big.Int) int {
	if onWords(m) {
		return kernel.Walkers
	}
	return kernel.MaxLanes
}

// newHerd returns the fastest herd for the modulus. Jump i multiplies a walker's place by
// factors[i], which is g^jumps[i].
func newHerd(mod units.Mod, factors *[kernel.Jumps]*big.Int, jumps *[kernel.Jumps]uint64, random *rand.Rand) herd {
	if onWords(mod.M) {
		var words [kernel.Jumps]uint64
		for i, f := range factors {
			words[i] = f.Uint64()
		}
		p := mod.M.Uint64()
		return wordHerd{kernel.NewWordWalks(p, &words, jumps), p, 1 + random.Uint64N(p-1)}
	}
	h := &wideHerd{Lanes: oddmod.NewLanes(mod.M, mod.Stop), jumps: jumps}
	var residues [][]uint64
	for _, f := range factors {
		residues = append(residues, h.ResidueOf(f))
	}
	h.table, h.spare = h.Table(residues), h.Take(1)
	for range kernel.MaxLanes / h.Lanes.Lanes() {
		h.groups = append(h.groups, h.Take(1))
		h.One(h.groups[len(h.groups)-1])
	}
	return h
}

// A wordHerd works modulo a prime p of one word. Its hash of x is x*scale mod p, for a random
// scale. A step multiplies that as it would x, so the walkers keep only their hashes, which
// thus cost nothing. Modulo a composite this would not do: there, multiplying can come down to
// adding, as it does for 1+n modulo n².
type wordHerd struct {
	*kernel.WordWalks
	p, scale uint64
}

func (h wordHerd) put(walker int, x *big.Int) {
	h.Places[walker] = word.MulMod(x.Uint64(), h.scale, h.p)
}

func (h wordHerd) run(rare uint64) int { return h.Run(4096, rare) }
func (h wordHerd) hashes() []uint64    { return h.Places[:] }
func (h wordHerd) distances() []uint64 { return h.Distances[:] }
func (wordHerd) close()                {}

// A wideHerd works modulo any odd number. It keeps all its walkers in the vector lanes of one
// residue, or where there are no lanes, in a residue each.
type wideHerd struct {
	*oddmod.Lanes
	jumps        *[kernel.Jumps]uint64
	table, spare []uint64
	groups       [][]uint64
	hash, moved  [kernel.MaxLanes]uint64
}

func (h *wideHerd) put(walker int, x *big.Int) {
	mark, lanes := h.Scratch.Mark(), h.Lanes.Lanes()
	group := h.groups[walker/lanes]
	xs := h.Ints(group)
	xs[walker%lanes] = x
	copy(group, h.ResidueOf(xs...))
	h.Scratch.Release(mark)
	var hash [kernel.MaxLanes]uint64
	h.Hash(&hash, group)
	copy(h.hash[walker-walker%lanes:], hash[:lanes])
}

func (h *wideHerd) run(rare uint64) (taken int) {
	lanes := h.Lanes.Lanes()
	var each [kernel.MaxLanes]uint64
	for least := rare; least != 0 && taken < 4096 && !h.Stop.StoppedAt(taken); taken++ {
		for i, group := range h.groups {
			hashes, moved := h.hash[i*lanes:][:lanes], h.moved[i*lanes:][:lanes]
			for lane, hash := range hashes {
				each[lane] = hash % kernel.Jumps
				moved[lane] += h.jumps[hash%kernel.Jumps]
			}
			h.MulByEntries(group, h.table, &each, h.spare)
			h.Hash(&each, group)
			for lane := range hashes {
				hashes[lane], least = each[lane], min(least, each[lane]&rare)
			}
		}
	}
	return taken
}

func (h *wideHerd) hashes() []uint64    { return h.hash[:] }
func (h *wideHerd) distances() []uint64 { return h.moved[:] }
func (h *wideHerd) close()              { h.Close() }
