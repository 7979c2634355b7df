// Package gnarklink gives the gnark family its arithmetic. It is the only package that imports
// gnark-crypto, and is imported only for that effect, by package fastpath. A program that uses
// only compat and consttime thus gets neither gnark-crypto's code nor its dependencies.
package gnarklink

import (
	bls377fp "github.com/consensys/gnark-crypto/ecc/bls12-377/fp"
	bls377fr "github.com/consensys/gnark-crypto/ecc/bls12-377/fr"
	bls381fp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	bls381fr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bn254fp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	bn254fr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	secpfp "github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	secpfr "github.com/consensys/gnark-crypto/ecc/secp256k1/fr"
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/modarith/modarith/internal/kernel/internal/gnark"
)

func init() { gnark.Link(gnark.Arithmetic{Mul: mul, Sqr: sqr, Invert: invert}) }

// mul sets z = x*y/R.
func mul(f gnark.Field, z, x, y []uint64) {
	switch f {
	case gnark.BN254Base:
		(*bn254fp.Element)(z).Mul((*bn254fp.Element)(x), (*bn254fp.Element)(y))
	case gnark.BN254Scalar:
		(*bn254fr.Element)(z).Mul((*bn254fr.Element)(x), (*bn254fr.Element)(y))
	case gnark.BLS381Base:
		(*bls381fp.Element)(z).Mul((*bls381fp.Element)(x), (*bls381fp.Element)(y))
	case gnark.BLS381Scalar:
		(*bls381fr.Element)(z).Mul((*bls381fr.Element)(x), (*bls381fr.Element)(y))
	case gnark.BLS377Base:
		(*bls377fp.Element)(z).Mul((*bls377fp.Element)(x), (*bls377fp.Element)(y))
	case gnark.BLS377Scalar:
		(*bls377fr.Element)(z).Mul((*bls377fr.Element)(x), (*bls377fr.Element)(y))
	case gnark.SecpBase:
		(*secpfp.Element)(z).Mul((*secpfp.Element)(x), (*secpfp.Element)(y))
	case gnark.SecpScalar:
		(*secpfr.Element)(z).Mul((*secpfr.Element)(x), (*secpfr.Element)(y))
	case gnark.Goldilocks:
		(*goldilocks.Element)(z).Mul((*goldilocks.Element)(x), (*goldilocks.Element)(y))
	}
}

// sqr sets z = x*x/R.
func sqr(f gnark.Field, z, x []uint64) {
	switch f {
	case gnark.BN254Base:
		(*bn254fp.Element)(z).Square((*bn254fp.Element)(x))
	case gnark.BN254Scalar:
		(*bn254fr.Element)(z).Square((*bn254fr.Element)(x))
	case gnark.BLS381Base:
		(*bls381fp.Element)(z).Square((*bls381fp.Element)(x))
	case gnark.BLS381Scalar:
		(*bls381fr.Element)(z).Square((*bls381fr.Element)(x))
	case gnark.BLS377Base:
		(*bls377fp.Element)(z).Square((*bls377fp.Element)(x))
	case gnark.BLS377Scalar:
		(*bls377fr.Element)(z).Square((*bls377fr.Element)(x))
	case gnark.SecpBase:
		(*secpfp.Element)(z).Square((*secpfp.Element)(x))
	case gnark.SecpScalar:
		(*secpfr.Element)(z).Square((*secpfr.Element)(x))
	case gnark.Goldilocks:
		(*goldilocks.Element)(z).Square((*goldilocks.Element)(x))
	}
}

// invert sets z = R²/z, and leaves 0 as it is.
func invert(f gnark.Field, z []uint64) {
	switch f {
	case gnark.BN254Base:
		(*bn254fp.Element)(z).Inverse((*bn254fp.Element)(z))
	case gnark.BN254Scalar:
		(*bn254fr.Element)(z).Inverse((*bn254fr.Element)(z))
	case gnark.BLS381Base:
		(*bls381fp.Element)(z).Inverse((*bls381fp.Element)(z))
	case gnark.BLS381Scalar:
		(*bls381fr.Element)(z).Inverse((*bls381fr.Element)(z))
	case gnark.BLS377Base:
		(*bls377fp.Element)(z).Inverse((*bls377fp.Element)(z))
	case gnark.BLS377Scalar:
		(*bls377fr.Element)(z).Inverse((*bls377fr.Element)(z))
	case gnark.SecpBase:
		(*secpfp.Element)(z).Inverse((*secpfp.Element)(z))
	case gnark.SecpScalar:
		(*secpfr.Element)(z).Inverse((*secpfr.Element)(z))
	case gnark.Goldilocks:
		(*goldilocks.Element)(z).Inverse((*goldilocks.Element)(z))
	}
}
