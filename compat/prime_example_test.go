package compat_test

import (
	"crypto/rand"
	"fmt"

	"github.com/modarith/modarith/compat"
)

func ExamplePrime() {
	p, err := compat.Prime(rand.Reader, 1024)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(p.BitLen(), compat.ProbablyPrime(p, 20))
	// Output: 1024 true
}
