//go:build !(amd64 || arm64) || purego

package nat

func addMulRow(z, x []uint64, y uint64) (carry uint64) { return AddMul(z, x, y) }

// HasRows reports whether Product and DivRem run on assembly, which this build does not have.
func HasRows() bool { return false }

// AddRow sets z = x + y and returns the carry.
func AddRow(z, x, y []uint64) (carry uint64) { return Add(z, x, y) }

// SubRow sets z = x - y and returns the borrow.
func SubRow(z, x, y []uint64) (borrow uint64) { return Sub(z, x, y) }
