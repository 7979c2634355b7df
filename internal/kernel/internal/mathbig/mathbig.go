// Package mathbig multiplies limbs modulo any m with math/big. It is not constant time.
package mathbig

import (
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// Mul sets z = x*y mod m. z has the limbs of m, and may be x or y.
func Mul(z, x, y, m []uint64) {
	t := intpool.Get()
	product := t[2].Mul(nat.ToBig(&t[0], x), nat.ToBig(&t[1], y))
	_, rem := t[1].QuoRem(product, nat.ToBig(&t[0], m), &t[3])
	nat.SetBig(z, rem)
	t.Put()
}
