package factors

import (
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A GarnerStep is one step of Garner's form of the Chinese remainder theorem. It extends a number
// that is known modulo before, the product of the earlier parts of a modulus, to one more part.
type GarnerStep struct {
	before  *big.Int
	inverse *big.Int // 1/before mod part
}

// NewGarnerStep prepares the step for coprime before and part. It keeps before.
func NewGarnerStep(before, part *big.Int, stop cancel.Signal) GarnerStep {
	inverse := new(big.Int)
	modbig.InverseBig(inverse, before, part, stop)
	return GarnerStep{before, inverse}
}

// Join adds to z, which is below before, the multiple of before that makes it equal to residue
// modulo the part. It overwrites residue and spare.
//
// mulMod sets its z = x*y modulo the part, for x of any size and sign, and z may be x. The caller
// supplies it, so that one who has prepared the part gets that speed.
func (s GarnerStep) Join(z, residue, spare *big.Int, mulMod func(z, x, y *big.Int), stop cancel.Signal) {
	digit := residue.Sub(residue, z)
	mulMod(digit, digit, s.inverse)
	z.Add(z, long.Mul(spare, digit, s.before, stop))
}
