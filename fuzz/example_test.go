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

// big.Int.Exp has no error for a missing inverse, so this keeps negative numbers from it.
func ExampleConfig() {
	exp := func(a ...*big.Int) (*big.Int, error) { return new(big.Int).Exp(a[0], a[1], a[2]), nil }
	config := fuzz.Config{Op: fuzz.Exp, Seed: 1, Cases: 100, MaxBits: 256, NonNegative: true}
	fmt.Println(fuzz.Run(context.Background(), config, fuzz.Target{Name: "math/big", Func: exp}))
	// Output: [100] <nil>
}

// A generator supplies awkward numbers for tests of your own. The same seed gives the same ones.
func ExampleGenerator() {
	g, twin := fuzz.NewGenerator(7), fuzz.NewGenerator(7)
	x := g.Number(256)
	fmt.Println(x.BitLen(), x.Cmp(twin.Number(256)) == 0)
	// Output: 256 true
}

func ExampleOp() {
	for _, op := range []fuzz.Op{fuzz.Add, fuzz.Inv} {
		_, err := fuzz.Run(context.Background(), fuzz.Config{Op: op, Cases: 20}, fuzz.Targets(op)...)
		fmt.Println(op, err)
	}
	// Output:
	// add <nil>
	// inv <nil>
}

// A Func takes the operands in the order that its Op gives, and returns an error where one is due.
func ExampleFunc() {
	var invert fuzz.Func = func(a ...*big.Int) (*big.Int, error) {
		x, m := a[0], a[1]
		if z := new(big.Int).ModInverse(x, m); z != nil {
			return z, nil
		}
		return nil, errors.New("no inverse")
	}
	_, err := fuzz.Run(context.Background(), fuzz.Config{Op: fuzz.Inv, Cases: 100}, fuzz.Target{Name: "invert", Func: invert})
	fmt.Println(err)
	// Output: <nil>
}

// Run gives every target the same cases, and counts those that each has answered.
func ExampleTarget() {
	add := func(a ...*big.Int) (*big.Int, error) {
		z := new(big.Int).Add(a[0], a[1])
		return z.Mod(z, a[2]), nil
	}
	fmt.Println(fuzz.Run(context.Background(), fuzz.Config{Op: fuzz.Add, Cases: 50}, fuzz.Target{Name: "add", Func: add}))
	// Output: [50] <nil>
}

// This difference forgets that Rem keeps the sign. The error holds a case that shows it.
func ExampleCaseError() {
	sub := func(a ...*big.Int) (*big.Int, error) {
		z := new(big.Int).Sub(a[0], a[1])
		return z.Rem(z, a[2]), nil
	}
	_, err := fuzz.Run(context.Background(), fuzz.Config{Op: fuzz.Sub, Cases: 100}, fuzz.Target{Name: "sub", Func: sub})
	var failure *fuzz.CaseError
	if errors.As(err, &failure) {
		a, b := failure.Operands[0], failure.Operands[1]
		fmt.Println(failure.Target, "fails, and a < b is", a.Cmp(b) < 0)
	}
	// Output: sub fails, and a < b is true
}

// A verdict is a TB that notes a failure.
type verdict struct{ failed bool }

func (*verdict) Helper()        {}
func (v *verdict) Fatal(...any) { v.failed = true }

// In a test, pass the *testing.T. Elsewhere, any type with these two methods will do.
func ExampleTB() {
	unreduced := func(a ...*big.Int) (*big.Int, error) { return new(big.Int).Add(a[0], a[1]), nil }
	var v verdict
	fuzz.Replay(&v, fuzz.Config{Op: fuzz.Add}, unreduced, "5", "6", "7")
	fmt.Println("failed:", v.failed)
	// Output: failed: true
}
