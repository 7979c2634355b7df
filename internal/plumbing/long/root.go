package long

import (
	"math"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
)

// Log2 estimates the logarithm of |x| to the base 2 from the top 53 bits of x, which is all that
// a float64 holds. It is -Inf for 0.
func Log2(x *big.Int) float64 {
	dropped := max(x.BitLen()-53, 0)
	top, _ := new(big.Int).Rsh(x, uint(dropped)).Float64()
	return math.Log2(math.Abs(top)) + float64(dropped)
}

// ExactRoot returns the integer r with r^k = n, for n, k > 0, or nil if there is none or it was
// stopped.
func ExactRoot(n *big.Int, k int64, stop cancel.Signal) *big.Int {
	// Newton's method must start above the root, and falls to it in few steps only from close
	// by. So it starts from 2^(Log2(n)/k), raised by a millionth and by 1 to cover the rounding.
	whole, fraction := math.Modf(Log2(n) / float64(k))
	r, _ := new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)*(1+1e-6)), int(whole)).Int(nil)
	r.Add(r, big.NewInt(1))
	for !stop.Stopped() {
		power := Pow(r, uint64(k-1), stop)
		next := new(big.Int).Mul(r, big.NewInt(k-1))
		next.Add(next, Quo(new(big.Int), n, power, stop)).Quo(next, big.NewInt(k))
		if next.Cmp(r) >= 0 {
			Mul(power, power, r, stop)
			if power.Cmp(n) != 0 || stop.Stopped() {
				return nil
			}
			return r
		}
		r = next
	}
	return nil
}
