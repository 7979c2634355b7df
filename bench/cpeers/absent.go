//go:build !cpeers

package cpeers

import "math/big"

// Versions names the libraries.
func Versions() string { return "no C peers (build with -tags cpeers)" }

// New returns nil functions.
func New(_ Op, _, _, _ []*big.Int, _ []byte) (run func(), results func() []*big.Int) {
	return nil, nil
}
