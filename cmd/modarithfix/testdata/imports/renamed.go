package imports

import (
	b "math/big"

	fast "github.com/modarith/modarith/compat"
)

var _, _ = fast.Exp, b.Jacobi // want "Jacobi"
