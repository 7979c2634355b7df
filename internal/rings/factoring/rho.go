package factoring

import (
	"math/big"

	"github.com/modarith/modarith/internal/rings/factors"
	"github.com/modarith/modarith/internal/rings/field"
)

// Split returns a proper factor of the composite n, by Pollard's rho method with
// Brent's cycle search, or nil if it was stopped.
func Split(f *field.Field) *big.Int {
	const run = 256 // steps between gcds
	c, x, y, from, gap, product := f.Take(1), f.Take(1), f.Take(1), f.Take(1), f.Take(1), f.Take(1)
	step := func(y []uint64) {
		f.Sqr(y, y, 1)
		f.Add(y, y, c)
	}
	shared := func(x []uint64) *big.Int { return factors.GCD(f.Int(new(big.Int), x), f.N, f.Stop) }
	for copy(c, f.Unit); !f.Stopped(); f.Add(c, c, f.Unit) {
		copy(y, f.Two)
		g := big.NewInt(1)
		// Of the runs in each round, the first half only move y away from x.
		for runs, done := 0, 0; g.BitLen() == 1 && !f.Stopped(); done++ {
			if done == runs {
				runs, done = max(2*runs, 1), 0
				copy(x, y)
			}
			copy(from, y)
			copy(product, f.Unit)
			for range run {
				if step(y); done >= runs/2 {
					f.Sub(gap, x, y)
					f.Mul(product, product, gap)
				}
			}
			g = shared(product)
		}
		if g.Cmp(f.N) == 0 { // every factor came in one run: go through it again
			for g.SetInt64(1); g.BitLen() == 1 && !f.Stopped(); g = shared(gap) {
				step(from)
				f.Sub(gap, x, from)
			}
		}
		if g.BitLen() > 1 && g.Cmp(f.N) < 0 && !f.Stopped() {
			return g
		}
	}
	return nil
}
