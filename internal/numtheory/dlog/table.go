package dlog

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/units"
)

// byTable is Shanks' baby steps and giant steps, for units modulo an odd number. It returns the
// least x with g^x = a if that is below the bound. If not it returns nil, or still that x if it
// is only just above.
func byTable(mod units.Mod, g, a *big.Int, bound uint64) *big.Int {
	x, _ := searchTable(mod, g, a, bound)
	return x
}

// searchTable is byTable, and also reports whether its answer is final for every bound: it found
// the logarithm, or its table held every power of g.
func searchTable(mod units.Mod, g, a *big.Int, bound uint64) (x *big.Int, final bool) {
	f := oddmod.New(mod.M, mod.Stop)
	defer f.Close()
	stride := uint64(math.Sqrt(float64(bound))) + 1

	// The table maps the hash of g^j to j. It is open-addressed, and at most half full. Two
	// powers may have one hash, so both get an entry, the smaller exponent first, and a match
	// has to be checked.
	type baby struct{ hash, after uint64 } // after is the exponent plus 1, or 0 for no entry
	shift := 63 - bits.Len64(stride)
	table := make([]baby, 1<<(64-shift))
	mask := uint64(len(table) - 1)

	base, power, unit, giants := f.Residue(g), f.Clone(f.Unit), f.Hash(f.Unit), stride
	for j := uint64(0); j < stride && !mod.Stop.StoppedAt(int(j)); j++ {
		hash := f.Hash(power)
		if j > 0 && hash == unit && f.Equal(power, f.Unit) { // the table has every power
			giants, final = 1, true
			break
		}
		at := hash >> shift
		for table[at].after != 0 {
			at = (at + 1) & mask
		}
		table[at] = baby{hash, j + 1}
		f.Mul(power, power, base)
	}
	back, target := f.Residue(mod.Inverse(f.Int(new(big.Int), power))), f.Residue(a)
	for i := uint64(0); i < giants && !f.Stopped(); i++ {
		hash := f.Hash(target)
		for at := hash >> shift; table[at].after != 0; at = (at + 1) & mask {
			if table[at].hash == hash {
				if x := new(big.Int).SetUint64(i*stride + table[at].after - 1); mod.Exp(g, x).Cmp(a) == 0 {
					return x, true
				}
			}
		}
		f.Mul(target, target, back)
	}
	return nil, final
}
