package group_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/group"
)

func ExampleRoot() {
	// Decrypt textbook RSA with the public key alone.
	fmt.Println(group.Root(context.Background(), big.NewInt(17), big.NewInt(2790), big.NewInt(3233)))
	// Output: 65 <nil>
}

func ExampleRoots() {
	fmt.Println(group.Roots(context.Background(), big.NewInt(2), big.NewInt(4), big.NewInt(77), 10, big.NewInt(7), big.NewInt(11)))
	// Output: [2 9 68 75] <nil>
}

func ExampleLog() {
	fmt.Println(group.Log(context.Background(), big.NewInt(5), big.NewInt(8), big.NewInt(23)))
	fmt.Println(group.Log(context.Background(), big.NewInt(4), big.NewInt(7), big.NewInt(10)))
	// Output:
	// 6 <nil>
	// <nil> no logarithm: the target is no power of the base
}

func ExampleLogBelow() {
	// Open the tally of an exponential ElGamal vote.
	p := new(big.Int).Lsh(big.NewInt(1), 521)
	p.Sub(p, big.NewInt(1))
	g := big.NewInt(3)
	tally := new(big.Int).Exp(g, big.NewInt(4_210_577), p)
	fmt.Println(group.LogBelow(context.Background(), g, tally, p, big.NewInt(10_000_000)))
	// Output: 4210577 <nil>
}
