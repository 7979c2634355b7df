package gnark

import (
	"math/big"
	"testing"

	bls377fp "github.com/consensys/gnark-crypto/ecc/bls12-377/fp"
	bls377fr "github.com/consensys/gnark-crypto/ecc/bls12-377/fr"
	bls381fp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	bls381fr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bn254fp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	bn254fr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	secpfp "github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	secpfr "github.com/consensys/gnark-crypto/ecc/secp256k1/fr"
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

func TestModuliAreThoseOfGnarkCrypto(t *testing.T) {
	for want, m := range map[Field]*big.Int{
		BN254Base: bn254fp.Modulus(), BN254Scalar: bn254fr.Modulus(), BLS381Base: bls381fp.Modulus(), BLS381Scalar: bls381fr.Modulus(),
		BLS377Base: bls377fp.Modulus(), BLS377Scalar: bls377fr.Modulus(), SecpBase: secpfp.Modulus(), SecpScalar: secpfr.Modulus(),
		Goldilocks: goldilocks.Modulus(), None: big.NewInt(7),
	} {
		if got := Find(nat.FromBig(m, new(arena.Arena))); got != want {
			t.Errorf("%#x is field %d, want %d", m, got, want)
		}
	}
}
