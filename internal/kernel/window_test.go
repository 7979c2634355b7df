package kernel

import (
	"math"
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// cost returns the products that a width takes, worked out apart from the chooser's table.
func (w windowing) cost(width int) float64 {
	entries, windows := math.Exp2(float64(width)), float64(w.expBits)/float64(width)
	if w.sliding && width > 1 {
		entries, windows = entries/2, float64(w.expBits)/float64(width+1)
	}
	each := 1.0
	if w.scanEntries > 0 {
		each += entries / float64(w.scanEntries)
	}
	if width == 1 { // its table holds only 1 and x
		return float64(w.setBits) * each
	}
	return entries + windows*each
}

func TestWidthIsTheCheapest(t *testing.T) {
	for expBits := 0; expBits < 1<<30; expBits += 1 + expBits/16 {
		for _, w := range []windowing{
			{setBits: expBits / 2, sliding: true, widest: tuning.MaxSlidingWindow},
			{setBits: expBits / 7, sliding: true, widest: tuning.MaxSlidingWindow},
			{setBits: expBits / 3, widest: tuning.MaxFixedWindow},
			{setBits: expBits, scanEntries: 14, widest: tuning.MaxFixedWindow},
			{setBits: expBits, scanEntries: 400, widest: tuning.MaxFixedWindow - 1},
		} {
			w.expBits = expBits
			got := w.width()
			for width := 1; width <= w.widest; width++ {
				if got < 1 || got > w.widest || w.cost(width) < w.cost(got)*(1-1e-12) {
					t.Fatalf("%+v: chose width %d at %g, but %d costs %g", w, got, w.cost(got), width, w.cost(width))
				}
			}
		}
	}
}

func TestWindowsAddUpToTheExponent(t *testing.T) {
	edges := []uint64{0, 1, 3, 1 << 63, 1<<63 | 1, 0x9e3779b97f4a7c15, math.MaxUint64}
	for i := range 7 * 7 * 7 {
		e := []uint64{edges[i%7], edges[i/7%7], edges[i/49]}
		for width := 1; width <= tuning.MaxSlidingWindow; width++ {
			sum := new(big.Int)
			for digit, end := nextWindow(e, 192, width); digit != 0; digit, end = nextWindow(e, end, width) {
				if digit&1 == 0 || digit>>width != 0 {
					t.Fatalf("%#x has the digit %#x at width %d", e, digit, width)
				}
				sum.Add(sum, new(big.Int).Lsh(new(big.Int).SetUint64(digit), uint(end)))
			}
			if sum.Cmp(nat.ToBig(new(big.Int), e)) != 0 {
				t.Fatalf("the windows of %#x at width %d add up to %#x", e, width, sum)
			}
		}
	}
}
