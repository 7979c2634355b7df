// Package gnark runs products and inverses on the field elements of gnark-crypto.
// None of it is constant time.
//
// An element is x*R mod m with R = 2^(64n), in the n limbs of the modulus: the
// same form as in package generic. Operands are below m.
package gnark

import (
	"slices"

	bls377fp "github.com/consensys/gnark-crypto/ecc/bls12-377/fp"
	bls377fr "github.com/consensys/gnark-crypto/ecc/bls12-377/fr"
	bls381fp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	bls381fr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bn254fp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	bn254fr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	secpfp "github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	secpfr "github.com/consensys/gnark-crypto/ecc/secp256k1/fr"
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Field is one of gnark-crypto's fields. Its methods switch on it, as a call
// through an interface or a type parameter would move the operands to the heap.
type Field uint8

// None is the Field of any other modulus.
const None Field = 0

const (
	bn254Base Field = iota + 1
	bn254Scalar
	bls381Base
	bls381Scalar
	bls377Base
	bls377Scalar
	secpBase
	secpScalar
	goldilocksField
)

// limbs holds the moduli as static data, which costs a program's start nothing.
var limbs = [...][]uint64{
	bn254Base:       {0x3c208c16d87cfd47, 0x97816a916871ca8d, 0xb85045b68181585d, 0x30644e72e131a029},
	bn254Scalar:     {0x43e1f593f0000001, 0x2833e84879b97091, 0xb85045b68181585d, 0x30644e72e131a029},
	bls381Base:      {0xb9feffffffffaaab, 0x1eabfffeb153ffff, 0x6730d2a0f6b0f624, 0x64774b84f38512bf, 0x4b1ba7b6434bacd7, 0x1a0111ea397fe69a},
	bls381Scalar:    {0xffffffff00000001, 0x53bda402fffe5bfe, 0x3339d80809a1d805, 0x73eda753299d7d48},
	bls377Base:      {0x8508c00000000001, 0x170b5d4430000000, 0x1ef3622fba094800, 0x1a22d9f300f5138f, 0xc63b05c06ca1493b, 0x01ae3a4617c510ea},
	bls377Scalar:    {0x0a11800000000001, 0x59aa76fed0000001, 0x60b44d1e5c37b001, 0x12ab655e9a2ca556},
	secpBase:        {0xfffffffefffffc2f, 0xffffffffffffffff, 0xffffffffffffffff, 0xffffffffffffffff},
	secpScalar:      {0xbfd25e8cd0364141, 0xbaaedce6af48a03b, 0xfffffffffffffffe, 0xffffffffffffffff},
	goldilocksField: {0xffffffff00000001},
}

// Moduli returns the modulus of each Field, from the first after None. The caller
// must not change them.
func Moduli() [][]uint64 { return limbs[1:] }

// Find returns the field whose modulus has the limbs m.
func Find(m []uint64) Field {
	return Field(1 + slices.IndexFunc(limbs[1:], func(p []uint64) bool { return nat.Cmp(p, m) == 0 }))
}

// Mul sets z = x*y/R.
func (f Field) Mul(z, x, y []uint64) {
	switch f {
	case bn254Base:
		(*bn254fp.Element)(z).Mul((*bn254fp.Element)(x), (*bn254fp.Element)(y))
	case bn254Scalar:
		(*bn254fr.Element)(z).Mul((*bn254fr.Element)(x), (*bn254fr.Element)(y))
	case bls381Base:
		(*bls381fp.Element)(z).Mul((*bls381fp.Element)(x), (*bls381fp.Element)(y))
	case bls381Scalar:
		(*bls381fr.Element)(z).Mul((*bls381fr.Element)(x), (*bls381fr.Element)(y))
	case bls377Base:
		(*bls377fp.Element)(z).Mul((*bls377fp.Element)(x), (*bls377fp.Element)(y))
	case bls377Scalar:
		(*bls377fr.Element)(z).Mul((*bls377fr.Element)(x), (*bls377fr.Element)(y))
	case secpBase:
		(*secpfp.Element)(z).Mul((*secpfp.Element)(x), (*secpfp.Element)(y))
	case secpScalar:
		(*secpfr.Element)(z).Mul((*secpfr.Element)(x), (*secpfr.Element)(y))
	case goldilocksField:
		(*goldilocks.Element)(z).Mul((*goldilocks.Element)(x), (*goldilocks.Element)(y))
	}
}

// Sqr sets z = x*x/R.
func (f Field) Sqr(z, x []uint64) {
	switch f {
	case bn254Base:
		(*bn254fp.Element)(z).Square((*bn254fp.Element)(x))
	case bn254Scalar:
		(*bn254fr.Element)(z).Square((*bn254fr.Element)(x))
	case bls381Base:
		(*bls381fp.Element)(z).Square((*bls381fp.Element)(x))
	case bls381Scalar:
		(*bls381fr.Element)(z).Square((*bls381fr.Element)(x))
	case bls377Base:
		(*bls377fp.Element)(z).Square((*bls377fp.Element)(x))
	case bls377Scalar:
		(*bls377fr.Element)(z).Square((*bls377fr.Element)(x))
	case secpBase:
		(*secpfp.Element)(z).Square((*secpfp.Element)(x))
	case secpScalar:
		(*secpfr.Element)(z).Square((*secpfr.Element)(x))
	case goldilocksField:
		(*goldilocks.Element)(z).Square((*goldilocks.Element)(x))
	}
}

// Invert sets z = R²/z, and leaves 0 as it is.
func (f Field) Invert(z []uint64) {
	switch f {
	case bn254Base:
		(*bn254fp.Element)(z).Inverse((*bn254fp.Element)(z))
	case bn254Scalar:
		(*bn254fr.Element)(z).Inverse((*bn254fr.Element)(z))
	case bls381Base:
		(*bls381fp.Element)(z).Inverse((*bls381fp.Element)(z))
	case bls381Scalar:
		(*bls381fr.Element)(z).Inverse((*bls381fr.Element)(z))
	case bls377Base:
		(*bls377fp.Element)(z).Inverse((*bls377fp.Element)(z))
	case bls377Scalar:
		(*bls377fr.Element)(z).Inverse((*bls377fr.Element)(z))
	case secpBase:
		(*secpfp.Element)(z).Inverse((*secpfp.Element)(z))
	case secpScalar:
		(*secpfr.Element)(z).Inverse((*secpfr.Element)(z))
	case goldilocksField:
		(*goldilocks.Element)(z).Inverse((*goldilocks.Element)(z))
	}
}
