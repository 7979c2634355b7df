package calls

import "math/big"

func (shadowedInTests) Exp(x, y, m *big.Int) {}

var _ = next().ProbablyPrime(1) // want "ProbablyPrime"
