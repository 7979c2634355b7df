package compat_test

import (
	"fmt"
	"math/big"

	"github.com/modarith/modarith/compat"
)

func Example() {
	p, x := big.NewInt(1_000_000_007), big.NewInt(12345)

	// With math/big: new(big.Int).Exp(x, big.NewInt(2), p), and so on.
	square := compat.Exp(new(big.Int), x, big.NewInt(2), p)
	fmt.Println(square, compat.ProbablyPrime(p, 20), compat.Jacobi(square, p))
	fmt.Println(compat.MulMod(new(big.Int), x, compat.ModInverse(new(big.Int), x, p), p))
	// Output:
	// 152399025 true 1
	// 1
}
