package evm_test

import (
	"fmt"

	"github.com/modarith/modarith/modexp/evm"
)

func ExampleFork() {
	input := make([]byte, 96)
	input[31], input[63], input[95] = 1, 1, 1
	input = append(input, 3, 4, 11)
	fmt.Println(evm.Osaka, evm.Osaka.RequiredGas(input))
	fmt.Println(evm.Osaka.Run(input))
	// Output:
	// osaka 500
	// [4] <nil>
}
