package fuzz

import (
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/mulmod"
)

// preparedEntries are the plain methods of the prepared moduli, their residues, and
// their constant-time forms.
func preparedEntries(op Op) []entry {
	entries := []entry{
		{op: op, name: "Modulus", serves: anyPath, on: withBig(func(m *modexp.Modulus, z, x, y *big.Int) error {
			if op == Exp {
				return m.Exp(z, x, y)
			}
			return plain(op, m, z, x, y)
		})},
		{op: op, name: "Modulus256", serves: anyPath, on: with256(func(m *modexp.Modulus256, z, x, y *uint256.Int) error {
			if op == Exp {
				m.Exp(z, x, y)
				return nil
			}
			return plain(op, m, z, x, y)
		})},
		{op: op, name: "Modulus64", serves: wordPath, on: with64(func(m *modexp.Modulus64, x, y uint64) (uint64, error) {
			if op == Inv {
				return m.Inverse(x)
			}
			return map[Op]func(x, y uint64) uint64{Exp: m.Exp, Mul: m.Mul, Add: m.Add, Sub: m.Sub}[op](x, y), nil
		})},
	}
	if op != Exp && op != Inv {
		entries = append(entries, residueEntries(op)...)
	}
	if op != Add && op != Sub {
		entries = append(entries, constTimeEntries(op)...)
	}
	return entries
}

type pointerModulus[N, R any] interface {
	Add(z, a, b *N)
	Sub(z, a, b *N)
	Mul(z, a, b *N)
	Inverse(z, x *N) error
	ToResidue(z *R, a *N)
	FromResidue(z *N, a *R)
	AddResidue(z, a, b *R)
	SubResidue(z, a, b *R)
	MulResidue(z, a, b *R)
	SquareResidue(z, a *R)
}

func plain[N, R any](op Op, m pointerModulus[N, R], z, x, y *N) error {
	if op == Inv {
		return m.Inverse(z, x)
	}
	map[Op]func(z, a, b *N){Mul: m.Mul, Add: m.Add, Sub: m.Sub}[op](z, x, y)
	return nil
}

func byResidues[N, R any](op Op, m pointerModulus[N, R], z, x, y *N, equal bool) error {
	var a, b R
	m.ToResidue(&a, x)
	m.ToResidue(&b, y)
	if op == Mul && equal {
		m.SquareResidue(&a, &a)
	} else {
		map[Op]func(z, a, b *R){Mul: m.MulResidue, Add: m.AddResidue, Sub: m.SubResidue}[op](&a, &a, &b)
	}
	m.FromResidue(z, &a)
	return nil
}

func residueEntries(op Op) []entry {
	return []entry{
		{op: op, name: "Residue", serves: anyPath, on: withBig(func(m *modexp.Modulus, z, x, y *big.Int) error {
			return byResidues(op, m, z, x, y, x.Cmp(y) == 0)
		})},
		{op: op, name: "Residue256", serves: anyPath, on: with256(func(m *modexp.Modulus256, z, x, y *uint256.Int) error {
			return byResidues(op, m, z, x, y, x.Eq(y))
		})},
		{op: op, name: "Residue64", serves: wordPath, on: with64(func(m *modexp.Modulus64, x, y uint64) (uint64, error) {
			f := map[Op]func(a, b mulmod.Residue64) mulmod.Residue64{Mul: m.MulResidue, Add: m.AddResidue, Sub: m.SubResidue}[op]
			return m.FromResidue(f(m.ToResidue(x), m.ToResidue(y))), nil
		})},
	}
}

type secureModulus[T any] interface {
	MulConstTime(z, a, b T) error
	ExpConstTime(z, x, e T) error
	InverseConstTime(z, x T) error
}

func constTime[T any](op Op, m secureModulus[T], z, x, y T) error {
	if op == Inv {
		return m.InverseConstTime(z, x)
	}
	return map[Op]func(z, x, y T) error{Mul: m.MulConstTime, Exp: m.ExpConstTime}[op](z, x, y)
}

func constTimeEntries(op Op) []entry {
	return []entry{
		{op: op, name: "ConstTime", serves: safePath, on: func(path modexp.Option) Func {
			return onBytes(func(z, x, y []byte, mod *big.Int) error {
				m, err := modexp.New(mod, path)
				if err != nil {
					return err
				}
				return constTime(op, m, z, x, y)
			})
		}},
		{op: op, name: "SecretModulus", serves: safePath, on: func(path modexp.Option) Func {
			return onBytes(func(z, x, y []byte, mod *big.Int) error {
				m, err := modexp.NewConstTime(mod.Bytes(), path)
				if mod.Bit(0) == 0 && err != nil {
					return ErrSkip
				} else if err != nil {
					return err
				}
				return constTime(op, m, z, x, y)
			})
		}},
		{op: op, name: "ConstTime256", serves: safePath, on: with256(func(m *modexp.Modulus256, z, x, y *uint256.Int) error {
			return constTime(op, m, z, x, y)
		})},
		{op: op, name: "ConstTime64", serves: func(p fastpath.Path) bool { return safePath(p) && wordPath(p) }, on: with64(func(m *modexp.Modulus64, x, y uint64) (uint64, error) {
			if op == Inv {
				return m.InverseConstTime(x)
			}
			return map[Op]func(x, y uint64) (uint64, error){Mul: m.MulConstTime, Exp: m.ExpConstTime}[op](x, y)
		})},
	}
}
