package prime

import (
	"math/big"
	"math/rand"
	"testing"
)

func TestJacobiInSteps(t *testing.T) {
	random, limit := rand.New(rand.NewSource(1)), new(big.Int).Lsh(big.NewInt(1), 4500)
	for i := range 40 {
		a, n := new(big.Int).Rand(random, limit), new(big.Int).Rand(random, limit)
		if n.SetBit(n, 0, 1); i%2 == 1 {
			a.Neg(a)
		}
		if got, want := jacobi(a, n, nil), big.Jacobi(a, n); got != want {
			t.Errorf("jacobi(%v, %v) = %d, want %d", a, n, got, want)
		}
	}
}
