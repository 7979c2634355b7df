package factoring

import (
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// rhoWord returns a proper factor of the composite f.M, by Pollard's rho method with Brent's
// cycle search. Two walks run at once, as one would leave the CPU's multiplier idle.
func rhoWord(f oddmod.Word) uint64 {
	const run = 128 // steps between gcds
	step := func(y, c uint64) uint64 {
		hi, lo := bits.Mul64(y, y)
		return f.Reduce(word.AddMod(hi, c, f.M), lo)
	}
	for c := uint64(1); ; c += 2 {
		y1, y2, g := f.Two, f.Two, uint64(1)
		for length := run; g == 1; length *= 2 {
			x1, x2 := y1, y2
			for range length - run { // the first round skips nothing, for small factors' sake
				y1, y2 = step(y1, c), step(y2, c+1)
			}
			for done := 0; done < length && g == 1; done += run {
				from1, from2, product1, product2 := y1, y2, f.Unit, f.Unit
				for range run {
					y1, y2 = step(y1, c), step(y2, c+1)
					product1, product2 = f.Mul(product1, word.SubMod(x1, y1, f.M)), f.Mul(product2, word.SubMod(x2, y2, f.M))
				}
				if _, g = gcd.InverseWord(f.Mul(product1, product2), f.M); g < f.M {
					continue
				}
				// Every factor came in one run: go through it again, step by step.
				for g = 1; g == 1; {
					from1, from2 = step(from1, c), step(from2, c+1)
					_, g = gcd.InverseWord(f.Mul(word.SubMod(x1, from1, f.M), word.SubMod(x2, from2, f.M)), f.M)
				}
			}
		}
		if g < f.M {
			return g
		}
	}
}
