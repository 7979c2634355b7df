package inverse_test

import (
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/inverse"
)

func ExampleUint64() {
	fmt.Println(inverse.Uint64(17, 3120))
	// Output: 2753 <nil>
}

func ExampleNoInverseError() {
	err := inverse.Big(new(big.Int), big.NewInt(122), big.NewInt(3233))
	var e *inverse.NoInverseError
	if errors.As(err, &e) {
		fmt.Println("a factor:", e.GCD)
	}
	// Output: a factor: 61
}

func ExampleModulus64_InverseBatch() {
	m, err := inverse.New64(13)
	if err != nil {
		log.Fatal(err)
	}
	xs := []uint64{2, 3, 4}
	err = m.InverseBatch(xs)
	fmt.Println(xs, err)
	// Output: [7 9 10] <nil>
}

func ExampleModulus64_InverseFermat() {
	m, err := inverse.New64(15)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.InverseFermat(2))
	// Output: 0 x^(m-2) is not the inverse of x: the modulus is not prime
}

func ExampleModulus64() {
	m, err := inverse.New64(10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Inverse(3))
	fmt.Println(m.IsUnit(4))
	// Output:
	// 7 <nil>
	// false
}

func ExampleModulus256() {
	m, err := inverse.New256(uint256.NewInt(3120))
	if err != nil {
		log.Fatal(err)
	}
	var z uint256.Int
	if err := m.Inverse(&z, uint256.NewInt(17)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(z.Dec())
	// Output: 2753
}

// To divide, multiply by the inverse. This is 5/3 mod 11.
func ExampleModulus() {
	m, err := inverse.New(big.NewInt(11))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	if err := m.Inverse(z, big.NewInt(3)); err != nil {
		log.Fatal(err)
	}
	m.Mul(z, z, big.NewInt(5))
	fmt.Println(z)
	// Output: 9
}

// An RSA key holds the inverse of one secret prime modulo the other.
func ExampleSecretModulus() {
	p, err := inverse.NewConstTime([]byte{61})
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, p.Size())
	if err := p.InverseConstTime(z, []byte{53}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", z)
	// Output: [38]
}

// An option forces a path, to compare or measure it. The results are the same on every path.
func ExampleOption() {
	m, err := inverse.New64(1009, inverse.WithPath(fastpath.ShiftAdd))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Plan().Mul())
	fmt.Println(m.Inverse(2))
	// Output:
	// shiftadd
	// 505 <nil>
}
