package imports

import . "math/big"

var _ = NewInt(7).ProbablyPrime(1) // want "ProbablyPrime"
