package mulmod_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/mulmod"
)

func ExampleUint64() {
	fmt.Println(mulmod.Uint64(1<<63, 1<<63, 1_000_000_007))
	// Output: 319908071 <nil>
}

func ExampleBig() {
	z := new(big.Int)
	err := mulmod.Big(z, big.NewInt(-3), big.NewInt(4), big.NewInt(7))
	fmt.Println(z, err)
	// Output: 2 <nil>
}

// A hot loop converts once at each end. This one is Horner's rule for 3x² + 2x + 1.
func ExampleResidue64() {
	m, err := mulmod.New64(998244353)
	if err != nil {
		log.Fatal(err)
	}
	x := m.ToResidue(1_000_000)
	var sum mulmod.Residue64
	for _, c := range []uint64{3, 2, 1} {
		sum = m.AddResidue(m.MulResidue(sum, x), m.ToResidue(c))
	}
	fmt.Println(m.FromResidue(sum))
	// Output: 277719236
}

func ExampleModulus64_Dot() {
	m, err := mulmod.New64(97)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Dot([]uint64{10, 20, 30}, []uint64{4, 5, 6}))
	// Output: 29 <nil>
}

// A uint256.Int passes as it is. A gnark-crypto element is in Montgomery form, so it
// goes in through Bits and comes back through SetBytes, with no allocation.
func ExampleModulus256_gnarkCrypto() {
	m, err := mulmod.New256(uint256.MustFromBig(fr.Modulus()))
	if err != nil {
		log.Fatal(err)
	}
	element := fr.NewElement(6)

	z := uint256.Int(element.Bits())
	m.Mul(&z, &z, uint256.NewInt(7))

	bytes := z.Bytes32()
	fmt.Println(element.SetBytes(bytes[:]))
	// Output: 42
}
