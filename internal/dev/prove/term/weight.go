package term

import (
	"math/big"
	"math/bits"
)

// A Weight is an exact fraction whose denominator is a power of two: an odd mantissa times
// 2^exponent, or 0. Nearly all the coefficients in a proof are ±2^k, which take no memory this way.
type Weight struct {
	short    int64    // the mantissa, if it has at most shortBits
	long     *big.Int // or else this, which is never changed
	exponent int
}

const shortBits = 61

// Weigh returns x * 2^exponent.
func Weigh(x int64, exponent int) Weight {
	if x == 0 {
		return Weight{}
	}
	zeros := bits.TrailingZeros64(uint64(x))
	w := Weight{short: x >> zeros, exponent: exponent + zeros}
	if w.bitLen() > shortBits {
		w.short, w.long = 0, big.NewInt(w.short)
	}
	return w
}

// weighBig keeps x, and may change it.
func weighBig(x *big.Int, exponent int) Weight {
	zeros := x.TrailingZeroBits()
	if x.Rsh(x, zeros).BitLen() <= shortBits {
		return Weigh(x.Int64(), exponent+int(zeros))
	}
	return Weight{long: x, exponent: exponent + int(zeros)}
}

// Weight returns x as a Weight.
func (x Int) Weight() Weight {
	if x.bitLen() <= shortBits {
		return Weigh(int64(x.Uint64()), 0)
	}
	if zeros := x.trailingZeros(); x.bitLen()-zeros <= shortBits {
		return Weigh(int64(x.shr(zeros).Uint64()), zeros)
	}
	return weighBig(x.Big(), 0)
}

func (w Weight) mantissa() *big.Int {
	if w.long != nil {
		return w.long
	}
	return big.NewInt(w.short)
}

func (w Weight) bitLen() int {
	if w.long != nil {
		return w.long.BitLen()
	}
	return bits.Len64(uint64(max(w.short, -w.short)))
}

// Sign returns -1, 0 or 1.
func (w Weight) Sign() int {
	if w.long != nil {
		return w.long.Sign()
	}
	return int(max(-1, min(1, w.short)))
}

// Twos returns the greatest k for which w is a whole multiple of 2^k. w is not 0.
func (w Weight) Twos() int { return w.exponent }

// Log2 returns the logarithm of |w|, rounded down. w is not 0.
func (w Weight) Log2() int { return w.exponent + w.bitLen() - 1 }

// Shl returns w * 2^k, for a k of either sign.
func (w Weight) Shl(k int) Weight {
	if w.Sign() != 0 {
		w.exponent += k
	}
	return w
}

// Neg returns -w.
func (w Weight) Neg() Weight { return w.Mul(Weight{short: -1}) }

// Sub returns w - v.
func (w Weight) Sub(v Weight) Weight { return w.Add(v.Neg()) }

// Less reports whether w < v.
func (w Weight) Less(v Weight) bool { return w.Sub(v).Sign() < 0 }

// Add returns w + v.
func (w Weight) Add(v Weight) Weight {
	switch {
	case w.Sign() == 0:
		return v
	case v.Sign() == 0:
		return w
	case v.exponent < w.exponent:
		w, v = v, w
	}
	shift := v.exponent - w.exponent
	if w.long == nil && v.bitLen()+shift <= shortBits {
		return Weigh(w.short+v.short<<shift, w.exponent)
	}
	sum := new(big.Int).Lsh(v.mantissa(), uint(shift))
	return weighBig(sum.Add(sum, w.mantissa()), w.exponent)
}

// Mul returns w * v.
func (w Weight) Mul(v Weight) Weight {
	if w.long == nil && v.long == nil && w.bitLen()+v.bitLen() < 64 {
		return Weigh(w.short*v.short, w.exponent+v.exponent)
	}
	return weighBig(new(big.Int).Mul(w.mantissa(), v.mantissa()), w.exponent+v.exponent)
}

// Floor returns w rounded down.
func (w Weight) Floor() *big.Int {
	if w.exponent < 0 {
		return new(big.Int).Rsh(w.mantissa(), uint(-w.exponent))
	}
	return new(big.Int).Lsh(w.mantissa(), uint(w.exponent))
}

// Mod returns the number in [0, 2^k) that differs from w by a multiple of 2^k.
func (w Weight) Mod(k int) Weight { return w.Sub(weighBig(w.Shl(-k).Floor(), k)) }
