package binomial_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/binomial"
)

func ExampleTable64_Choose() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Choose(52, 5))
	// Output: 2598960 <nil>
}

func ExampleTable64_Permute() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Permute(10, 3))
	// Output: 720 <nil>
}

func ExampleTable64_Multinomial() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Multinomial(1, 4, 4, 2))
	// Output: 34650 <nil>
}

func ExampleTable64_Catalan() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Catalan(10))
	// Output: 16796 <nil>
}

func ExampleTable64_Factorial() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Factorial(10))
	// Output: 3628800 <nil>
}

func ExampleTable64_InverseFactorial() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.InverseFactorial(2))
	// Output: 500000004 <nil>
}

func ExampleTable64_ChooseSlices() {
	table, err := binomial.NewTable64(context.Background(), 100, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	z := make([]uint64, 3)
	err = table.ChooseSlices(z, []uint64{4, 5, 6}, []uint64{2, 2, 7})
	fmt.Println(z, err)
	// Output: [6 10 0] <nil>
}

// The Lagrange coefficient at 0 of share i among the shares 1 to t is ±C(t, i).
func ExampleTable256() {
	order := uint256.MustFromHex("0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141") // of secp256k1
	table, err := binomial.NewTable256(context.Background(), 5, order)
	if err != nil {
		log.Fatal(err)
	}
	var z uint256.Int
	err = table.Choose(&z, 5, 2)
	fmt.Println(&z, err)
	// Output: 10 <nil>
}

func ExampleTable() {
	p := new(big.Int).Lsh(big.NewInt(1), 521)
	table, err := binomial.NewTable(context.Background(), 100, p.Sub(p, big.NewInt(1)))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	err = table.Choose(z, 100, 50)
	fmt.Println(z, err)
	// Output: 100891344545564193334812497256 <nil>
}

func ExampleUint64() {
	fmt.Println(binomial.Uint64(context.Background(), 100, 50, 1<<20))
	// Output: 546152 <nil>
}

func ExampleBig() {
	z, n := new(big.Int), new(big.Int).Lsh(big.NewInt(1), 100)
	err := binomial.Big(context.Background(), z, n, big.NewInt(3), big.NewInt(1_000_000))
	fmt.Println(z, err)
	// Output: 984000 <nil>
}

func ExampleModulus() {
	m, err := binomial.New(big.NewInt(1000))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	for n := range int64(3) {
		if err := m.Choose(context.Background(), z, big.NewInt(100+n), big.NewInt(50)); err != nil {
			log.Fatal(err)
		}
		fmt.Println(z)
	}
	// Output:
	// 256
	// 56
	// 956
}

// A table for n up to 1,000 answers each query with a few products.
func ExampleTable64() {
	table, err := binomial.NewTable64(context.Background(), 1000, 1_000_000_007)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Choose(52, 5))
	fmt.Println(table.Factorial(10))
	// Output:
	// 2598960 <nil>
	// 3628800 <nil>
}
