package kernel

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// A windowing is what the best width of an exponentiation's windows depends on.
type windowing struct {
	expBits int
	// setBits is how many products width 1 takes. It is expBits where zeros cannot be skipped.
	setBits int
	// sliding windows end at a set bit, so their table holds only the odd powers, and the
	// zeros between them make each cover one more bit on average.
	sliding bool
	// scanEntries is how many entries a constant-time scan reads in the time of a product,
	// or 0 if entries are picked directly.
	scanEntries int
	widest      int
}

// perBit[n] is 840/n, the products that each bit costs if a window covers n bits, in
// units of 1/840. It is a table because constant-time code must hold no division.
var perBit = [tuning.MaxSlidingWindow + 2]int64{1: 840, 420, 280, 210, 168, 140, 120, 105}

// width returns the width that takes the least time. The squarings are the same at any
// width. Besides them, each window takes a product and any scan, and from width 2 on
// each entry of the table takes a product.
func (w windowing) width() int {
	product, entryScan := int64(1), int64(0) // the times of a product and of scanning one entry
	if w.scanEntries > 0 {
		product, entryScan = int64(w.scanEntries), 1
	}
	best, least := 1, int64(w.setBits)*perBit[1]*(product+2*entryScan)
	for width := 2; width <= w.widest; width++ {
		entries, covered := int64(1)<<width, width
		if w.sliding {
			entries, covered = entries>>1, width+1
		}
		forTable := entries * perBit[1] * product
		if forTable >= least {
			break
		}
		if cost := forTable + int64(w.expBits)*perBit[covered]*(product+entries*entryScan); cost < least {
			best, least = width, cost
		}
	}
	return best
}

// slidingWidth returns the best width of sliding windows for e.
func slidingWidth(e []uint64) int {
	return windowing{expBits: nat.BitLen(e), setBits: onesCount(e), sliding: true, widest: tuning.MaxSlidingWindow}.width()
}

func onesCount(e []uint64) (n int) {
	for _, limb := range e {
		n += bits.OnesCount64(limb)
	}
	return n
}

// nextWindow returns the highest window of e under the bit below: an odd digit of
// up to width bits, and the place of its lowest bit. If there is none, both are 0.
func nextWindow(e []uint64, below, width int) (digit uint64, end int) {
	for below > 0 {
		ahead := bitsBelow(e, below)
		zeros := bits.LeadingZeros64(ahead)
		below -= zeros
		if zeros <= 64-width { // the whole window lies within these 64 bits
			digit = ahead << (zeros & 63) >> ((64 - width) & 63)
			unused := bits.TrailingZeros64(digit)
			return digit >> (unused & 63), below - width + unused
		}
	}
	return 0, 0
}

// bitsBelow returns the 64 bits of e under bit end > 0, with zeros under bit 0.
func bitsBelow(e []uint64, end int) uint64 {
	if end < 64 {
		return e[0] << (64 - end)
	}
	return nat.Window(e, end-64)
}
