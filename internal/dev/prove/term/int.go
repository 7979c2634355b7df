package term

import (
	"math/big"

	"github.com/holiman/uint256"
)

// An Int is a signed integer of 256 bits, for constants and the ends of intervals. A Graph refuses
// any value of more than maxBits, and checks its products, so that none of these wraps.
type Int struct{ u uint256.Int }

const maxBits = 250

// Small returns x as an Int.
func Small(x int) Int {
	sign := uint64(int64(x) >> 63)
	return Int{uint256.Int{uint64(x), sign, sign, sign}}
}

// Word returns x as an Int.
func Word(x uint64) Int { return Int{uint256.Int{x}} }

// Pow2 returns 2^k.
func Pow2(k int) Int { return Small(1).shl(k) }

// Ones returns 2^k - 1.
func Ones(k int) Int { return Pow2(k).sub(Small(1)) }

// Uint64 returns x modulo 2^64.
func (x Int) Uint64() uint64 { return x.u[0] }

// Big returns x as a big.Int.
func (x Int) Big() *big.Int {
	magnitude := x.abs()
	z := magnitude.u.ToBig()
	if x.sign() < 0 {
		z.Neg(z)
	}
	return z
}

func (x Int) add(y Int) Int { x.u.Add(&x.u, &y.u); return x }
func (x Int) sub(y Int) Int { x.u.Sub(&x.u, &y.u); return x }
func (x Int) and(y Int) Int { x.u.And(&x.u, &y.u); return x }
func (x Int) or(y Int) Int  { x.u.Or(&x.u, &y.u); return x }
func (x Int) xor(y Int) Int { x.u.Xor(&x.u, &y.u); return x }
func (x Int) neg() Int      { x.u.Neg(&x.u); return x }
func (x Int) abs() Int      { x.u.Abs(&x.u); return x }
func (x Int) shl(k int) Int { x.u.Lsh(&x.u, uint(k)); return x }

// shr rounds down.
func (x Int) shr(k int) Int { x.u.SRsh(&x.u, uint(k)); return x }

func (x Int) mul(y Int) Int {
	if x.bitLen()+y.bitLen() > maxBits {
		Failf("a product is too long for the prover")
	}
	x.u.Mul(&x.u, &y.u)
	return x
}

// div rounds towards 0.
func (x Int) div(y Int) Int { x.u.SDiv(&x.u, &y.u); return x }

func (x Int) sign() int       { return x.u.Sign() }
func (x Int) less(y Int) bool { return x.u.Slt(&y.u) }

func (x Int) bitLen() int {
	magnitude := x.abs()
	return magnitude.u.BitLen()
}

// trailingZeros is for an x that is not 0.
func (x Int) trailingZeros() int { return x.and(x.neg()).bitLen() - 1 }

func ordered(x, y Int) (lesser, greater Int) {
	if y.less(x) {
		return y, x
	}
	return x, y
}

func hull(lo1, hi1, lo2, hi2 Int) (lo, hi Int) {
	lo, _ = ordered(lo1, lo2)
	_, hi = ordered(hi1, hi2)
	return lo, hi
}

func truth(b bool) Int {
	if b {
		return Small(1)
	}
	return Int{}
}
