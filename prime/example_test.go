package prime_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"math/big"
	"time"

	"github.com/modarith/modarith/prime"
)

func ExampleIs64() {
	fmt.Println(prime.Is64(1<<61-1), prime.Is64(3825123056546413051))
	// Output: true false
}

func ExampleFactor() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	n, _ := new(big.Int).SetString("18446744073709551617", 10)
	fmt.Println(prime.Factor(ctx, n))
	// Output: [274177 67280421310721] 1 <nil>
}

func ExampleRandom() {
	p, err := prime.Random(context.Background(), rand.Reader, 512)
	fmt.Println(p.BitLen(), err)
	// Output: 512 <nil>
}

func ExampleSqrt() {
	fmt.Println(prime.Sqrt(context.Background(), big.NewInt(-1), big.NewInt(13)))
	// Output: 5 <nil>
}

func ExamplePrimitiveRoot() {
	fmt.Println(prime.PrimitiveRoot(context.Background(), big.NewInt(998244353)))
	// Output: 3 <nil>
}

// A Field tests its prime once, and then takes any number of square roots.
func ExampleField() {
	field, err := prime.NewField(context.Background(), big.NewInt(17))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	for _, a := range []int64{2, 13} {
		if err := field.Sqrt(z, big.NewInt(a)); err != nil {
			log.Fatal(err)
		}
		fmt.Println(z)
	}
	// Output:
	// 6
	// 8
}
