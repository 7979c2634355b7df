package fastpath_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/modarith/modarith/fastpath"
)

func ExampleSelect() {
	plan, err := fastpath.Select(big.NewInt(1_000_000_007), fastpath.Auto)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Exp(30, 30), plan.ConstTime())
	fmt.Println(plan)
	// Output:
	// word word
	// exp word, mul word, const-time word
}

func ExampleSelect_forced() {
	m := new(big.Int).Lsh(big.NewInt(1), 100)
	_, err := fastpath.Select(m, fastpath.Float)
	fmt.Println(err)
	// Output: path cannot serve: float needs a modulus below 2^64
}

func ExamplePath() {
	path, err := fastpath.Parse("Generic")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path, path == fastpath.Generic, path.Available())
	// Output: generic true true
}

// A plan names the path for each kind of operation. Above one word, they depend on the CPU.
func ExamplePlan() {
	plan, err := fastpath.Select(big.NewInt(3233), fastpath.Auto)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("products:", plan.Mul())
	fmt.Println("secrets:", plan.ConstTime())
	// Output:
	// products: word
	// secrets: word
}
