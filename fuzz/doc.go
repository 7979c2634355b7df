// Package fuzz checks modular arithmetic, yours or this module's, on cases that
// aim at its usual faults.
//
// In a test, give [Check] your function and say which cases it takes:
//
//	func TestExp(t *testing.T) {
//		fuzz.Check(t, fuzz.Config{Op: fuzz.Exp, MaxBits: 256, OddModulus: true}, func(a ...*big.Int) (*big.Int, error) {
//			return myExp(a[0], a[1], a[2]), nil
//		})
//	}
//
// Results are compared with math/big, and with identities that need no oracle. A
// mismatch or a panic is shrunk to a small case, and reported with a call of
// [Replay] to keep as a regression test.
package fuzz
