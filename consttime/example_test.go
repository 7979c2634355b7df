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
