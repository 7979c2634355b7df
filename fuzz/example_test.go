package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/fuzz"
)

// This product forgets that a*b can overflow.
func ExampleRun() {
	mul := func(a ...*big.Int) (*big.Int, error) {
		return new(big.Int).SetUint64(a[0].Uint64() * a[1].Uint64() % a[2].Uint64()), nil
	}
	for _, bits := range []int{32, 64} {
		config := fuzz.Config{Op: fuzz.Mul, MaxBits: bits, NonNegative: true, Cases: 1000}
		_, err := fuzz.Run(context.Background(), config, fuzz.Target{Name: "mul", Func: mul})
		var failure *fuzz.CaseError
		fmt.Println(bits, "bits fail:", errors.As(err, &failure))
	}
	// Output:
	// 32 bits fail: false
	// 64 bits fail: true
}

func ExampleTargets() {
	_, err := fuzz.Run(context.Background(), fuzz.Config{Op: fuzz.Mul, Cases: 100}, fuzz.Targets(fuzz.Mul)...)
	fmt.Println(err)
	// Output: <nil>
}
