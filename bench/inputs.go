package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/bench/cpeers"
)

var random = rand.New(rand.NewChaCha8([32]byte{}))

func must[T any](v T, err error) T {
	check(err)
	return v
}

// check panics on an error: every input here is valid.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

// number returns a uniform number of exactly that many bits.
func number(bits int) *big.Int {
	buf := make([]byte, (bits+7)/8)
	for i := range buf {
		buf[i] = byte(random.Uint32())
	}
	x := new(big.Int).SetBytes(buf)
	x.Rsh(x, uint(8*len(buf)-bits))
	return x.SetBit(x, bits-1, 1)
}

func odd(bits int) *big.Int {
	x := number(bits)
	return x.SetBit(x, 0, 1)
}

func even(bits int) *big.Int {
	x := number(bits)
	return x.SetBit(x, 0, 0)
}

func powerOfTwo(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits-1)) }

func below(m *big.Int) *big.Int {
	x := number(m.BitLen() + 64)
	return x.Mod(x, m)
}

// coprime returns a uniform number below m that has an inverse.
func coprime(m *big.Int) *big.Int {
	for {
		if x := below(m); new(big.Int).ModInverse(x, m) != nil {
			return x
		}
	}
}

// inputs are the operands of a race: x^e mod m, x*e mod m or 1/x mod m.
type inputs struct{ x, e, m []*big.Int }

// rotation returns how many different inputs of that size to take: more than a
// branch predictor can learn.
func rotation(bits int) int { return min(max(1<<16/bits>>(bits/1024), 1), 1024) }

func newInputs(count int, next func() (x, e, m *big.Int)) (in inputs) {
	for range count {
		x, e, m := next()
		in.x, in.e, in.m = append(in.x, x), append(in.e, e), append(in.m, m)
	}
	return in
}

// fullInputs have odd moduli, and exponents of the same length.
func fullInputs(count, bits int) inputs {
	return newInputs(count, func() (x, e, m *big.Int) {
		m = odd(bits)
		return below(m), number(bits), m
	})
}

// onModulus returns inputs that share m.
func onModulus(count int, m *big.Int) inputs {
	return newInputs(count, func() (x, e, _ *big.Int) { return coprime(m), below(m), m })
}

func (in inputs) race(contestants ...contestant) race { return race{len(in.x), contestants} }

func convert[S, T any](xs []S, f func(S) T) []T {
	ys := make([]T, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func to256(x *big.Int) uint256.Int   { return *uint256.MustFromBig(x) }
func from256(x uint256.Int) *big.Int { return x.ToBig() }
func from64(x uint64) *big.Int       { return new(big.Int).SetUint64(x) }
func fromBytes(x []byte) *big.Int    { return new(big.Int).SetBytes(x) }

// whole makes a contestant that writes all of z in one call.
func whole[T any](name string, z []T, value func(T) *big.Int, run func()) contestant {
	return contestant{name, run, func() []*big.Int { return convert(z, value) }}
}

// each makes a contestant that calls f for every input.
func each[T any](name string, n int, value func(T) *big.Int, f func(z *T, i int)) contestant {
	z := make([]T, n)
	return whole(name, z, value, func() {
		for i := range z {
			f(&z[i], i)
		}
	})
}

func (in inputs) big(name string, f func(z, x, e, m *big.Int)) contestant {
	return each(name, len(in.x), func(z big.Int) *big.Int { return &z }, func(z *big.Int, i int) { f(z, in.x[i], in.e[i], in.m[i]) })
}

func (in inputs) word(name string, f func(x, e, m uint64) uint64) contestant {
	x, e, m := convert(in.x, (*big.Int).Uint64), convert(in.e, (*big.Int).Uint64), convert(in.m, (*big.Int).Uint64)
	return each(name, len(x), from64, func(z *uint64, i int) { *z = f(x[i], e[i], m[i]) })
}

func (in inputs) fixed(name string, f func(z, x, e, m *uint256.Int)) contestant {
	x, e, m := convert(in.x, to256), convert(in.e, to256), convert(in.m, to256)
	return each(name, len(x), from256, func(z *uint256.Int, i int) { f(z, &x[i], &e[i], &m[i]) })
}

// bytes passes x and e in the length of m, which is also that of z.
func (in inputs) bytes(name string, f func(z, x, e []byte, i int)) contestant {
	fill := func(x *big.Int) []byte { return x.FillBytes(make([]byte, (in.m[0].BitLen()+7)/8)) }
	x, e, z := convert(in.x, fill), convert(in.e, fill), convert(in.m, fill)
	return whole(name, z, fromBytes, func() {
		for i := range z {
			f(z[i], x[i], e[i], i)
		}
	})
}

func (in inputs) c(op cpeers.Op) contestant {
	run, results := cpeers.New(op, in.x, in.e, in.m, nil)
	return contestant{op.Library(), run, results}
}

func perSize(sizes []int, f func(bits int) race) []row {
	return convert(sizes, func(bits int) row { return row{fmt.Sprint(bits), func() race { return f(bits) }} })
}

// us is the name of our contestant.
const us = "modarith"
