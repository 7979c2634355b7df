package saferith

import "github.com/modarith/modarith/consttime"

// OddRoot returns the root that a modulus of the value x is prepared from, or nil.
func OddRoot(x *Nat) *Nat {
	var root consttime.Nat
	if !setOddRoot(&root, &x.value) {
		return nil
	}
	return new(Nat).adopt(&root, root.Len())
}
