package imports

import "C"

import "math/big"

var _ = big.Jacobi
