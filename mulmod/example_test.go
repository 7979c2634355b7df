package mulmod_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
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

func ExampleModulus64() {
	m, err := mulmod.New64(1000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Mul(123, 456), m.Add(999, 2), m.Sub(1, 2))
	// Output: 88 1 999
}

// Operands may be negative or larger than the modulus, and an output may be an input.
func ExampleModulus() {
	m, err := mulmod.New(big.NewInt(1000))
	if err != nil {
		log.Fatal(err)
	}
	z := big.NewInt(-123)
	m.Mul(z, z, big.NewInt(1456))
	fmt.Println(z)
	// Output: 912
}

// Convert once on each side of a loop. This squares 3 four times.
func ExampleResidue() {
	m, err := mulmod.New(big.NewInt(1_000_003))
	if err != nil {
		log.Fatal(err)
	}
	var r mulmod.Residue
	m.ToResidue(&r, big.NewInt(3))
	for range 4 {
		m.SquareResidue(&r, &r)
	}
	z := new(big.Int)
	m.FromResidue(z, &r)
	fmt.Println(z)
	// Output: 46592
}

// This evaluates x² + x at x = 100.
func ExampleResidue256() {
	m, err := mulmod.New256(uint256.NewInt(1009))
	if err != nil {
		log.Fatal(err)
	}
	var x, sum mulmod.Residue256
	m.ToResidue(&x, uint256.NewInt(100))
	m.SquareResidue(&sum, &x)
	m.AddResidue(&sum, &sum, &x)
	var z uint256.Int
	m.FromResidue(&z, &sum)
	fmt.Println(z.Dec())
	// Output: 10
}

// The modulus and the factors are all secret, and all big-endian.
func ExampleSecretModulus() {
	p, err := mulmod.NewConstTime([]byte{61})
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, p.Size())
	if err := p.MulConstTime(z, []byte{20}, []byte{7}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", z)
	// Output: [18]
}

// An option forces a path, to compare or measure it. The results are the same on every path.
func ExampleOption() {
	m, err := mulmod.New64(1009, mulmod.WithPath(fastpath.ShiftAdd))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Plan().Mul())
	fmt.Println(m.Mul(100, 100))
	// Output:
	// shiftadd
	// 919
}
