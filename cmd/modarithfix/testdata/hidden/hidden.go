package hidden

import "math/big"

type inner struct{ *big.Int }
type Outer struct{ inner }
