package saferith_test

import (
	"fmt"

	"github.com/modarith/modarith/compat/saferith"
)

func ExampleNat() {
	x := new(saferith.Nat).SetBytes([]byte{0, 200})
	sum := new(saferith.Nat).Add(x, x, -1)
	fmt.Println(sum, sum.AnnouncedLen())
	fmt.Println(sum.Add(x, x, 8), sum.AnnouncedLen())
	// Output:
	// 0x000190 17
	// 0x90 8
}

func ExampleInt() {
	x := new(saferith.Int).SetBytes([]byte{3}).Neg(1)
	fmt.Println(x, x.Mod(saferith.ModulusFromUint64(7)))
	// Output: -0x03 0x04
}

func ExampleModulus() {
	m := saferith.ModulusFromUint64(1009)
	x, e := new(saferith.Nat).SetUint64(2), new(saferith.Nat).SetUint64(10)
	fmt.Println(x.Exp(x, e, m).Uint64(), x.AnnouncedLen())
	// Output: 15 10
}

func ExampleChoice() {
	x, limit := new(saferith.Nat).SetUint64(12), new(saferith.Nat).SetUint64(10)
	greater, _, _ := x.Cmp(limit)
	fmt.Println(x.CondAssign(greater, limit).Uint64())
	// Output: 10
}

func ExampleWord() {
	flags := saferith.Word(0b110)
	negative := saferith.Choice(flags >> 1 & 1)
	fmt.Println(new(saferith.Int).SetBytes([]byte{5}).Neg(negative))
	// Output: -0x05
}
