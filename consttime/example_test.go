package consttime_test

import (
	"fmt"
	"log"

	"github.com/modarith/modarith/consttime"
)

// An RSA private exponent is an inverse modulo phi, which is both secret and even.
func ExampleModulus_Inverse() {
	phi, err := consttime.NewModulus(new(consttime.Nat).SetUint64(60 * 52))
	if err != nil {
		log.Fatal(err)
	}
	var d consttime.Nat
	for _, e := range []uint64{17, 15} {
		exists := phi.Inverse(&d, new(consttime.Nat).SetUint64(e))
		fmt.Println(e, exists.BoolVarTime(), d.BigVarTime())
	}
	// Output:
	// 17 true 2753
	// 15 false 0
}

// Select takes the place of an if, here to find the smaller of two secrets. The result is as
// long as the longer one, so its length does not tell which was chosen.
func ExampleNat_Select() {
	x := new(consttime.Nat).SetBytes([]byte{0x01, 0x00})
	y := new(consttime.Nat).SetBytes([]byte{0x2a})
	smaller := new(consttime.Nat).Select(x.Less(y), x, y)
	fmt.Printf("%x, in %d bits\n", smaller.Bytes(), smaller.Len())
	// Output: 002a, in 16 bits
}

// This is RSA decryption with p = 61, q = 53 and d = 2753.
func ExampleCRT_Exp() {
	number := func(x uint64) *consttime.Nat { return new(consttime.Nat).SetUint64(x) }
	p, err := consttime.NewModulus(number(61))
	if err != nil {
		log.Fatal(err)
	}
	q, err := consttime.NewModulus(number(53))
	if err != nil {
		log.Fatal(err)
	}
	n, err := consttime.NewCRT(p, q)
	if err != nil {
		log.Fatal(err)
	}
	var message consttime.Nat
	if err := n.Exp(&message, number(2790), number(2753%60), number(2753%52)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(message.BigVarTime())
	// Output: 65
}

// The length of a Nat is public. It follows from the lengths of the operands, not their values.
func ExampleNat() {
	x := new(consttime.Nat).SetBytes([]byte{0x00, 0x06})
	y := new(consttime.Nat).SetBytes([]byte{0x07})
	product := new(consttime.Nat).Mul(x, y)
	fmt.Printf("%x, in %d bits\n", product.Bytes(), product.Len())
	// Output: 00002a, in 24 bits
}

// A comparison gives a Choice, which stays secret until BoolVarTime reveals it.
func ExampleChoice() {
	x, y := new(consttime.Nat).SetUint64(9), new(consttime.Nat).SetUint64(4)
	outOfOrder := y.Less(x)
	x.Swap(outOfOrder, y)
	fmt.Println(x.BigVarTime(), y.BigVarTime(), outOfOrder.BoolVarTime())
	// Output: 4 9 true
}

// This is 5^6 + 20 mod 23, with every number secret.
func ExampleModulus() {
	number := func(x uint64) *consttime.Nat { return new(consttime.Nat).SetUint64(x) }
	m, err := consttime.NewModulus(number(23))
	if err != nil {
		log.Fatal(err)
	}
	var z consttime.Nat
	m.Exp(&z, number(5), number(6))
	m.Add(&z, &z, number(20))
	fmt.Println(z.BigVarTime())
	// Output: 5
}

// This finds the number that is 2 modulo 9 and 3 modulo 25.
func ExampleCRT() {
	number := func(x uint64) *consttime.Nat { return new(consttime.Nat).SetUint64(x) }
	nine, err := consttime.NewModulus(number(9))
	if err != nil {
		log.Fatal(err)
	}
	twentyFive, err := consttime.NewModulus(number(25))
	if err != nil {
		log.Fatal(err)
	}
	crt, err := consttime.NewCRT(nine, twentyFive)
	if err != nil {
		log.Fatal(err)
	}
	var z consttime.Nat
	if err := crt.Combine(&z, number(2), number(3)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(z.BigVarTime())
	// Output: 128
}

// One table for the generator 5 serves every secret key of 8 bits.
func ExampleFixedBase() {
	p, err := consttime.NewModulus(new(consttime.Nat).SetUint64(23))
	if err != nil {
		log.Fatal(err)
	}
	generator, err := p.NewFixedBase(new(consttime.Nat).SetUint64(5), 8)
	if err != nil {
		log.Fatal(err)
	}
	var public consttime.Nat
	for _, key := range [][]byte{{6}, {15}} {
		generator.Exp(&public, new(consttime.Nat).SetBytes(key))
		fmt.Println(public.BigVarTime())
	}
	// Output:
	// 8
	// 19
}
