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
