package inverse_test

import (
	"errors"
	"fmt"
	"log"
	"math/big"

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
