package sqrt_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/sqrt"
)

func TestEveryNumberModuloSmallPrimes(t *testing.T) {
	for _, p := range []int64{3, 5, 7, 13, 17, 41, 73, 97, 193, 257} {
		least := map[int64]*big.Int{}
		for r := range p/2 + 1 {
			least[r*r%p] = big.NewInt(r)
		}
		f := oddmod.New(big.NewInt(p), nil)
		for _, method := range []sqrt.Prime{{}, sqrt.Prepare(f)} {
			for x := range p {
				z := new(big.Int)
				if found := method.Least(z, big.NewInt(x), f); found != (least[x] != nil) || found && z.Cmp(least[x]) != 0 {
					t.Fatalf("the root of %d mod %d: got %v, %v", x, p, z, found)
				}
			}
		}
		f.Close()
	}
}
