package calls

import (
	"math/big"

	"example/hidden"
)

type pointer struct{ *big.Int }
type value struct{ big.Int }
type deep struct{ *value }
type shadow struct{ *big.Int }
type shadowedInTests struct{ *big.Int }

func (shadow) Exp(x, y, m *big.Int) {}

func pair() (x, y *big.Int) { return }
func next() *big.Int        { return nil }

func rewritten(z, x, m *big.Int, p pointer, d []deep) {
	var v big.Int
	v.Exp(x, x, m)                                // want "Exp"
	p.ModSqrt(x, m)                               // want "ModSqrt"
	d[0].GCD(nil, nil, x, m)                      // want "GCD"
	z.Exp(v.ModInverse(x, m), x, m)               // want "Exp" "ModInverse"
	v.Exp(x, x, m).Exp(x, x, m).ProbablyPrime(20) // want "Exp" "Exp" "ProbablyPrime"
	(*big.Int).Exp(z, x, x, m).ModSqrt(x, m)      // want "Exp" "ModSqrt"
	_ = (*big.Int).GCD                            // want "GCD"
	big.Jacobi(pair())                            // want "Jacobi"
	defer z.Exp(x, next(), m)                     // want "Exp"
	go z.Exp(x /* base */, x, m)                  // want "Exp"
	z.                                            // want "Exp"
							Exp(x, x, m)
	v.Mod(new(big.Int).Mul(x, d[0].value.Int.Abs(x)), m)
	v.Mod(new(big.Int).Mul(x, p.Int), m) // want "MulMod"
}

func kept(z, x, m *big.Int, s shadow, t shadowedInTests, h hidden.Outer, i interface{ ProbablyPrime(int) bool }) {
	s.Exp(x, x, m)
	t.Exp(x, x, m)
	h.Exp(x, x, m)
	i.ProbablyPrime(1)
	_ = z.Exp
	_ = pointer.Exp
	_ = big. /* symbol */ Jacobi
	z.ModInverse(pair())
	z.Mod(z.Mul(x, x), m)
	z.Mul(x, x).Mod(z, m)
	z.Mod(new(big.Int).Mul(x, x), next())
	defer z.Mod(new(big.Int).Mul(x, x), m)
	go z.Mod(new(big.Int).Mul(x, x), m)
}

// Only the outermost call of a defer or go statement is delayed.
func delayed(z, x, m *big.Int) {
	defer z.Set(z.Mod(new(big.Int).Mul(x, x), m))       // want "MulMod"
	go z.Mod(new(big.Int).Mul(x, x), m).Exp(x, x, m)    // want "Exp" "MulMod"
	defer func() { z.Mod(new(big.Int).Mul(x, x), m) }() // want "MulMod"
	defer z.Exp(x, x, m).Mod(new(big.Int).Mul(x, x), m) // want "Exp"
}
