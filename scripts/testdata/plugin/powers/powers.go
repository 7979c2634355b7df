// Powers is a plugin that links every kernel, and runs those that this CPU has.
package main

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"

	_ "github.com/modarith/modarith/binomial"
	_ "github.com/modarith/modarith/compat"
	_ "github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fastpath"
	_ "github.com/modarith/modarith/group"
	"github.com/modarith/modarith/modexp"
)

// Check compares powers with math/big's, on every path that serves their moduli.
func Check() error {
	moduli := []*big.Int{fr.Modulus(), fp.Modulus()}
	for _, digits := range []int64{20, 300, 640, 1290, 2580} { // up to 4,090 bits
		moduli = append(moduli, new(big.Int).Exp(big.NewInt(3), big.NewInt(digits), nil))
	}
	for _, m := range moduli {
		x, e := new(big.Int).Div(m, big.NewInt(7)), new(big.Int).Rsh(m, 1)
		want := new(big.Int).Exp(x, e, m)
		for _, path := range append(fastpath.Paths(), fastpath.Auto) {
			prepared, err := modexp.New(m, modexp.WithPath(path))
			if path != fastpath.Auto && errors.Is(err, fastpath.ErrUnsupported) {
				continue
			}
			if err != nil {
				return err
			}
			got := new(big.Int)
			err = prepared.Exp(got, x, e)
			if err != nil {
				return err
			}
			if got.Cmp(want) != 0 {
				return fmt.Errorf("on the path %v, %v^%v mod %v is %v, want %v", path, x, e, m, got, want)
			}
		}
	}
	return nil
}
