package dlog

import (
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/rings/field"
	"github.com/modarith/modarith/internal/rings/units"
)

// A herd is the arithmetic of a search's walkers.
type herd interface {
	// put moves a walker to x.
	put(walker int, x *big.Int)
	// run takes up to 4096 steps of every walker, and returns how many. It stops after one on
	// which a place has none of the bits of rare.
	run(rare uint64) int
	// places has low bits of each walker's place, and distances the sum of its jumps.
	places() []uint64
	distances() []uint64
	// key returns a word that few other places have.
	key(walker int) uint64
	close()
}

func countWalkers(m *big.Int) int {
	if m.IsUint64() {
		return kernel.Walkers
	}
	return kernel.MaxLanes
}

func newHerd(mod units.Mod, factors *[kernel.Jumps]*big.Int, jumps *[kernel.Jumps]uint64) herd {
	if mod.M.IsUint64() {
		var words [kernel.Jumps]uint64
		for i, f := range factors {
			words[i] = f.Uint64()
		}
		return wordHerd{kernel.NewWordWalks(mod.M.Uint64(), &words, jumps)}
	}
	h := &wideHerd{Lanes: field.NewLanes(mod.M, mod.Stop), jumps: jumps}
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

type wordHerd struct{ *kernel.WordWalks }

func (h wordHerd) put(walker int, x *big.Int) { h.Places[walker] = x.Uint64() }
func (h wordHerd) run(rare uint64) int        { return h.Run(4096, rare) }
func (h wordHerd) places() []uint64           { return h.Places[:] }
func (h wordHerd) distances() []uint64        { return h.Distances[:] }
func (h wordHerd) key(walker int) uint64      { return h.Places[walker] }
func (wordHerd) close()                       {}

// A wideHerd has its walkers in the lanes of one residue, or in a residue each.
type wideHerd struct {
	*field.Lanes
	jumps        *[kernel.Jumps]uint64
	table, spare []uint64
	groups       [][]uint64
	low, moved   [kernel.MaxLanes]uint64
}

func (h *wideHerd) put(walker int, x *big.Int) {
	mark, lanes := h.Scratch.Mark(), h.Lanes.Lanes()
	group := h.groups[walker/lanes]
	xs := h.Ints(group)
	xs[walker%lanes] = x
	copy(group, h.ResidueOf(xs...))
	h.Scratch.Release(mark)
	var low [kernel.MaxLanes]uint64
	h.LowBits(&low, group)
	copy(h.low[walker-walker%lanes:], low[:lanes])
}

func (h *wideHerd) run(rare uint64) (taken int) {
	lanes := h.Lanes.Lanes()
	var each [kernel.MaxLanes]uint64
	for least := rare; least != 0 && taken < 4096 && !h.Stop.StoppedAt(taken); taken++ {
		for i, group := range h.groups {
			low, moved := h.low[i*lanes:][:lanes], h.moved[i*lanes:][:lanes]
			for lane, place := range low {
				each[lane] = place % kernel.Jumps
				moved[lane] += h.jumps[place%kernel.Jumps]
			}
			h.MulByEntries(group, h.table, &each, h.spare)
			h.LowBits(&each, group)
			for lane := range low {
				low[lane], least = each[lane], min(least, each[lane]&rare)
			}
		}
	}
	return taken
}

func (h *wideHerd) places() []uint64    { return h.low[:] }
func (h *wideHerd) distances() []uint64 { return h.moved[:] }
func (h *wideHerd) close()              { h.Close() }

// key leaves Montgomery's form, in which most of the low bits are those that made the place rare.
func (h *wideHerd) key(walker int) uint64 {
	mark, lanes := h.Scratch.Mark(), h.Lanes.Lanes()
	defer h.Scratch.Release(mark)
	limbs := h.Values(h.groups[walker/lanes])[walker%lanes]
	return limbs[0] ^ limbs[1]
}
