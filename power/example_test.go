package power_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/modarith/modarith/power"
)

func ExampleMonoid() {
	concat := func(a, b string) string { return a + b }
	fmt.Println(power.Monoid("ab", 3, "", concat))
	// Output: ababab <nil>
}

func ExampleMonoidBig() {
	xor := func(a, b byte) byte { return a ^ b }
	fmt.Println(power.MonoidBig(7, new(big.Int).Lsh(big.NewInt(1), 100), 0, xor))
	// Output: 0 <nil>
}

func ExampleSemigroup() {
	first := func(a, _ string) string { return a }
	fmt.Println(power.Semigroup("a", 1e18, first))
	// Output: a <nil>
}

func ExampleSemigroupBig() {
	concat := func(a, b string) string { return a + b }
	fmt.Println(power.SemigroupBig("ab", big.NewInt(2), concat))
	// Output: abab <nil>
}

func ExampleInt() {
	fmt.Println(power.Int[int64](3, 39))
	fmt.Println(power.Int[int64](3, 40))
	// Output:
	// 4052555153018976267 <nil>
	// 0 overflow: 3^40 does not fit int64
}

func ExampleMatrix64() {
	fmt.Println(power.Matrix64(context.Background(), [][]uint64{{1, 1}, {1, 0}}, big.NewInt(10), 1000))
	// Output: [[89 55] [55 34]] <nil>
}

func ExampleMatrix() {
	one, zero := big.NewInt(1), big.NewInt(0)
	fmt.Println(power.Matrix(context.Background(), [][]*big.Int{{one, one}, {zero, one}}, big.NewInt(-3), big.NewInt(10)))
	// Output: [[1 7] [0 1]] <nil>
}

func ExampleFibonacci() {
	z := new(big.Int)
	err := power.Fibonacci(context.Background(), z, big.NewInt(1e18), big.NewInt(1_000_000_007))
	fmt.Println(z, err)
	// Output: 209783453 <nil>
}

// The Tribonacci numbers start 0, 0, 1, and each is the sum of the three before.
func ExampleRecurrence64() {
	fmt.Println(power.Recurrence64(context.Background(), []uint64{1, 1, 1}, []uint64{0, 0, 1}, big.NewInt(10), 1000))
	// Output: 81 <nil>
}

// a(i) = 2a(i-1) - a(i-2) makes a straight line.
func ExampleRecurrence() {
	z := new(big.Int)
	err := power.Recurrence(context.Background(), z, []*big.Int{big.NewInt(2), big.NewInt(-1)}, []*big.Int{big.NewInt(1), big.NewInt(4)},
		big.NewInt(100), big.NewInt(1000))
	fmt.Println(z, err)
	// Output: 301 <nil>
}

func ExampleWalks() {
	edges := []power.Edge{{From: 0, To: 1}, {From: 1, To: 0}, {From: 1, To: 1}}
	fmt.Println(power.Walks(context.Background(), 2, edges, big.NewInt(10), big.NewInt(1000)))
	// Output: [[34 55] [55 89]] <nil>
}

func ExampleLightestWalks() {
	edges := []power.Edge{{From: 0, To: 1, Weight: 5}, {From: 1, To: 0, Weight: -2}}
	fmt.Println(power.LightestWalks(context.Background(), 2, edges, 3))
	// Output: [[{0 false} {8 true}] [{1 true} {0 false}]] <nil>
}

func ExamplePermutation() {
	fmt.Println(power.Permutation([]int{1, 2, 0, 4, 3}, big.NewInt(-1)))
	// Output: [2 0 1 4 3] <nil>
}

// A screw: a quarter turn and a step up, a billion and one times.
func ExampleAffine() {
	turn, err := power.Rotate(0, 0, 1, math.Pi/2)
	if err != nil {
		log.Fatal(err)
	}
	screw, err := turn.Then(power.Translate(0, 0, 2)).Repeat(1e9 + 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", screw.Then(power.Scale(3, 3, 1)).Apply([3]float64{1, 0, 0}))
	// Output: [0 3 2000000002]
}

// Parallel edges count apart: there are two ways out and one way back, so four double round trips.
func ExampleEdge() {
	edges := []power.Edge{{From: 0, To: 1}, {From: 0, To: 1}, {From: 1, To: 0}}
	counts, err := power.Walks(context.Background(), 2, edges, big.NewInt(4), big.NewInt(1000))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts[0][0])
	// Output: 4
}

// Look at Exists before Weight, since 0 is a weight like any other.
func ExampleWalk() {
	edges := []power.Edge{{From: 0, To: 1, Weight: 5}, {From: 1, To: 2, Weight: -5}}
	walks, err := power.LightestWalks(context.Background(), 3, edges, 2)
	if err != nil {
		log.Fatal(err)
	}
	for to, walk := range walks[0] {
		if walk.Exists {
			fmt.Println("from 0 to", to, "weighs", walk.Weight)
		}
	}
	// Output: from 0 to 2 weighs 0
}
