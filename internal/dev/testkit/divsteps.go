package testkit

import _ "embed"

//go:embed slow-divsteps.txt
var slowDivsteps string

// SlowDivsteps returns pairs that need far more divsteps than random ones do, and so show
// a constant-time gcd or inverse that stops early. A row is a length in bits, an odd f and
// a g of at most that length, and their gcd.
func SlowDivsteps() []Row { return parse("slow-divsteps.txt", slowDivsteps) }
