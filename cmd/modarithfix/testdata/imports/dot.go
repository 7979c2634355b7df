package imports

import . "math/big"

var _ = Jacobi // want "Jacobi"
