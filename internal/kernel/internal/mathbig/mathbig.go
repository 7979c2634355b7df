// Package mathbig multiplies limbs modulo any m with math/big. It is not constant time.
package mathbig

import (
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Mul sets z = x*y mod m. z has the limbs of m, and may be x or y.
func Mul(z, x, y, m []uint64, stop cancel.Signal) {
	t := intpool.Get()
	long.Mul(&t[2], nat.ToBig(&t[0], x), nat.ToBig(&t[1], y), stop)
	long.QuoRem(&t[1], &t[3], &t[2], nat.ToBig(&t[0], m), stop)
	nat.SetBig(z, &t[3])
	t.Put()
}
