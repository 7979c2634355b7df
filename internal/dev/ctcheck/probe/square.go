//go:build linux && (amd64 || arm64)

package main

import (
	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// settleRoot makes the little-endian root odd, and gives its square twice as many bytes, which may leak.
func settleRoot(root []byte) {
	root[0] |= 1
	root[len(root)-1] = root[len(root)-1]&0x7f | 0x10
}

// halvesProbes finds the root of a secret square, and runs a power on the family that multiplies modulo
// it on the arithmetic of f. The root has that many bits.
func halvesProbes(f kernel.Family, bits int) []probe {
	size := (bits + 7) / 8
	squared := f.Squared(16 * size)
	if squared == kernel.None || bits > 4096 { // a wider root reaches no other code
		return nil
	}
	root, x, e := make([]byte, size), make([]byte, 2*size+9), make([]byte, expBytes())
	return []probe{{name: "halves", secrets: [][]byte{x, e}, odd: [][]byte{root}, run: func() {
		secret.Run(func(a *arena.Arena) {
			n := nat.FromBytes(root, a)
			m := a.TakeDirty(2 * len(n))
			nat.Product(m, n, n)
			m = m[:nat.Limbs(16*size)]
			found, _ := nat.SquareRoot(m, a)
			k := kernel.NewSquare(squared, m, found, 16*size, false, a)
			c := k.Calc(a, nil)
			t := c.Take(1)
			c.EnterWide(t, nat.FromBytes(x, a))
			c.PowerConstTime(t, t, 8*len(e), nat.FromBytes(e, a))
			c.Leave(a.TakeDirty(len(m)), t)
		})
	}}}
}

// squaredProbes are the powers of package consttime modulo the square of a secret of that many bytes.
func squaredProbes(size int) []probe {
	root, rootBytes := secretNat(size)
	x, xBytes := secretNat(2 * size)
	e, eBytes := secretNat(max(expBytes(), 4)) // a shorter exponent does not use the halves
	z, next := new(consttime.Nat), new(consttime.Nat)
	bases, exponents := []*consttime.Nat{x, root}, []*consttime.Nat{e, e}
	var m *consttime.Modulus
	var table *consttime.FixedBase
	var product *consttime.CRT
	probes := []probe{
		{name: "squared", run: func() { m.Exp(z, x, e) }},
		{name: "squared, MultiExp", run: func() { check(m.MultiExp(z, bases, exponents)) }},
		{name: "squared, FixedBase", run: func() { table.Exp(z, e) }},
		{name: "squared, CRT", run: func() { check(product.Exp(z, x, exponents...)) }},
	}
	for i := range probes {
		p := &probes[i]
		p.secrets, p.keepsVectors = [][]byte{rootBytes, xBytes, eBytes}, true
		p.settle = func() { settleRoot(rootBytes) }
		p.prepare = func() {
			if m == nil || tainting() { // as in modulusProbes
				m = must(consttime.NewModulus(root)).Squared()
				table = must(m.NewFixedBase(x, e.Len()))
				product = must(consttime.NewCRT(m, must(consttime.NewModulus(coprimeTo(next, root))).Squared()))
			}
		}
	}
	return probes
}
