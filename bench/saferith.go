package main

import (
	"fmt"
	"math/big"

	original "github.com/cronokirby/saferith"

	"github.com/modarith/modarith/compat/saferith"
)

// A eitherNat is the Nat of either package, for the operations that are measured.
type eitherNat[N, M any] interface {
	*N
	SetBytes([]byte) *N
	Big() *big.Int
	Add(x, y *N, capacity int) *N
	Mul(x, y *N, capacity int) *N
	ModAdd(x, y *N, m *M) *N
	ModMul(x, y *N, m *M) *N
	ModInverse(x *N, m *M) *N
	Exp(x, y *N, m *M) *N
	Mod(x *N, m *M) *N
}

// saferithContestant runs one source text on either package. Its operands are reduced already, as
// in a chain of operations, and its output is reused.
func saferithContestant[N, M any, P eitherNat[N, M]](name, operation string, in inputs, modulus func([]byte) *M) contestant {
	bytes := in.m[0].Bytes()
	m := modulus(bytes)
	read := func(x *big.Int) *N { return P(new(N)).SetBytes(x.Bytes()) }
	reduce := func(x *big.Int) *N { return P(new(N)).Mod(read(x), m) }
	x, y, e := convert(in.x, reduce), convert(in.e, reduce), convert(in.e, read)
	return each(name, len(x), func(z N) *big.Int { return P(&z).Big() }, map[string]func(*N, int){
		"Add":                 func(z *N, i int) { P(z).Add(x[i], y[i], -1) },
		"Mul":                 func(z *N, i int) { P(z).Mul(x[i], y[i], -1) },
		"ModAdd":              func(z *N, i int) { P(z).ModAdd(x[i], y[i], m) },
		"ModMul":              func(z *N, i int) { P(z).ModMul(x[i], y[i], m) },
		"ModInverse":          func(z *N, i int) { P(z).ModInverse(x[i], m) },
		"Exp":                 func(z *N, i int) { P(z).Exp(x[i], e[i], m) },
		"new modulus, ModMul": func(z *N, i int) { P(z).ModMul(x[i], y[i], modulus(bytes)) },
	}[operation])
}

func saferithTable() table {
	var rows []row
	add := func(label, operation string, expBits int, modulus func() *big.Int) {
		rows = append(rows, row{label, func() race {
			m := modulus()
			in := newInputs(2, func() (_, _, _ *big.Int) { return coprime(m), number(expBits), m })
			return in.race(
				saferithContestant[saferith.Nat](us, operation, in, saferith.ModulusFromBytes),
				saferithContestant[original.Nat]("saferith", operation, in, original.ModulusFromBytes))
		}})
	}
	for _, bits := range []int{256, 2048} {
		for _, operation := range []string{"Add", "Mul", "ModAdd", "ModMul", "new modulus, ModMul", "ModInverse", "Exp"} {
			add(fmt.Sprintf("%s, %d", operation, bits), operation, bits, func() *big.Int { return odd(bits) })
		}
	}
	add("Exp modulo n², n of 2048", "Exp", 2048, func() *big.Int {
		n := squareRoot(2048)
		return n.Mul(n, n)
	})
	return table{name: "saferith", title: "compat/saferith against saferith, on the same calls", rows: rows}
}
