package clash

import "math/big"

var _ = big.Jacobi // want "Jacobi"
