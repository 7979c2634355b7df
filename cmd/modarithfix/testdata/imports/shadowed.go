package imports

import (
	"math/big"

	"github.com/modarith/modarith/compat"
)

var _ = compat.Exp

func _(compat *big.Int) bool {
	return compat.ProbablyPrime(1) // want "ProbablyPrime"
}
