package modexp_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/modarith/modarith/modexp"
)

func ExampleUint64() {
	fmt.Println(modexp.Uint64(2, 10, 1000))
	// Output: 24 <nil>
}

// One prepared modulus has every operation.
func ExampleModulus() {
	m, err := modexp.New(big.NewInt(1_000_000_007))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	if err := m.Exp(z, big.NewInt(2), big.NewInt(-100)); err != nil {
		log.Fatal(err)
	}
	m.Mul(z, z, new(big.Int).Lsh(big.NewInt(42), 100))
	fmt.Println(z)
	// Output: 42
}

func ExampleModulus_ExpConstTime() {
	m, err := modexp.New(big.NewInt(3233))
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, m.Size())
	err = m.ExpConstTime(z, []byte{0x0a, 0xe6}, []byte{0x0a, 0xc1}) // 2790^2753
	fmt.Printf("%d %v\n", z, err)
	// Output: [0 65] <nil>
}

func ExampleSecretCRT() {
	key, err := modexp.NewCRTConstTime([][]byte{{61}, {53}})
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, key.Size())
	err = key.ExpConstTime(z, []byte{0x0a, 0xe6}, []byte{0x0a, 0xc1})
	fmt.Printf("%d %v\n", z, err)
	// Output: [0 65] <nil>
}

func ExampleBatch() {
	two, ten := big.NewInt(2), big.NewInt(10)
	jobs := []modexp.Job{{X: two, E: ten, M: big.NewInt(1000)}, {X: two, E: big.NewInt(-1), M: ten}}
	if err := modexp.Batch(context.Background(), jobs); err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		fmt.Println(job.Z, job.Err)
	}
	// Output:
	// 24 <nil>
	// <nil> no inverse: the gcd with the modulus is 2
}

func ExampleFactored_ReduceExponent() {
	two := big.NewInt(2)
	eight, err := modexp.NewFactored(context.Background(), big.NewInt(8), []*big.Int{two, two, two})
	if err != nil {
		log.Fatal(err)
	}
	e := big.NewInt(1_000_000)
	err = eight.ReduceExponent(e, e)
	fmt.Println(e, err)
	// Output: 4 <nil>
}

func ExampleFixedBase() {
	m, err := modexp.New(big.NewInt(1_000_000_007))
	if err != nil {
		log.Fatal(err)
	}
	g, err := m.NewFixedBase(context.Background(), big.NewInt(5), 30, modexp.DefaultBudget)
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	err = g.Exp(z, big.NewInt(500_000_003))
	fmt.Println(z, err)
	// Output: 1000000006 <nil>
}

func ExampleModulus_MultiExp() {
	m, err := modexp.New(big.NewInt(1000))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	err = m.MultiExp(context.Background(), z, []*big.Int{big.NewInt(2), big.NewInt(3)}, []*big.Int{big.NewInt(5), big.NewInt(4)})
	fmt.Println(z, err)
	// Output: 592 <nil>
}

func ExampleTetrate() {
	z := new(big.Int)
	err := modexp.Tetrate(context.Background(), z, big.NewInt(3), big.NewInt(1000), big.NewInt(1e10))
	fmt.Println(z, err)
	// Output: 2464195387 <nil>
}

func ExampleSolveCRT() {
	fmt.Println(modexp.SolveCRT([]*big.Int{big.NewInt(3), big.NewInt(5)}, []*big.Int{big.NewInt(4), big.NewInt(6)}))
	// Output: 11 12 <nil>
}
