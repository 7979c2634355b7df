package modexp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
)

// trivial sets z = x^|e| mod m and reports true, if that takes no arithmetic.
func trivial(z, x, e, m *big.Int) bool {
	switch {
	case isOne(m):
		z.SetUint64(0)
	case e.Sign() == 0: // from here m > 1
		z.SetUint64(1)
	case x.Sign() == 0 || x.Sign() > 0 && (isOne(x) || isOne(e) && x.Cmp(m) < 0):
		z.Set(x)
	case len(e.Bits()) > 2 && (m.Bits()[0]|x.Bits()[0])&1 == 0 && isPowerOfTwo(m.Bits()):
		z.SetUint64(0) // x^e has more twos than m can have
	default:
		return false
	}
	return true
}

// isOne reports whether |x| is 1.
func isOne(x *big.Int) bool { return len(x.Bits()) == 1 && x.Bits()[0] == 1 }

func isPowerOfTwo(words []big.Word) bool {
	top := words[len(words)-1]
	return top&(top-1) == 0 && !slices.ContainsFunc(words[:len(words)-1], func(w big.Word) bool { return w != 0 })
}

// smallPower sets z = x^e and reports true, if the power is short and
// sure to be below m, which is longer than a word.
func smallPower(z *big.Int, x, e uint64, m *big.Int) bool {
	const maxLimbs = 24
	width := uint64(bits.Len64(x))
	if e <= 64 && width*e <= 64 {
		z.SetUint64(word.PowerOfTwoExp(x, []uint64{e}, 64))
		return true
	}
	if x <= 1 || e > 64*maxLimbs || width*e >= uint64(min(m.BitLen(), 64*maxLimbs)) {
		return false
	}
	power, n := [maxLimbs + 1]uint64{1}, 1
	for e > 0 {
		factor := uint64(1)
		for room := uint64(64); e > 0 && room >= width; e, room = e-1, room-width {
			factor *= x
		}
		var carry uint64
		for i := range n {
			carry, power[i] = nat.MulAdd(power[i], factor, carry, 0)
		}
		if power[n] = carry; carry != 0 {
			n++
		}
	}
	nat.ToBig(z, power[:n])
	return true
}
