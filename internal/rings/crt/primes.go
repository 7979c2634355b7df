package crt

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// Primes is a Modulus whose factors are odd primes, so that it can shorten exponents itself.
type Primes struct {
	*Modulus
	orders []nat.Barrett // each p-1
}

// NewPrimes prepares the product of odd primes, and reports whether they are coprime, as they must
// be. It does not check that they are prime.
func NewPrimes(primes []*modsecret.Modulus) (crt *Primes, ok bool) {
	crt = new(Primes)
	secret.Run(func(a *arena.Arena) {
		crt.Modulus, ok = New(primes, a)
		for _, p := range primes {
			order := a.Copy(p.Ring.Value(), len(p.Ring.Value()))
			order[0]--
			crt.orders = append(crt.orders, nat.NewBarrett(order, a))
		}
	})
	return crt, ok
}

// Exp sets z = x^e modulo the product of the primes. All are big-endian.
func (crt *Primes) Exp(z, x, e []byte) {
	secret.Run(func(a *arena.Arena) { crt.exp(z, x, e, a, nil) })
}

func (crt *Primes) exp(z, x, e []byte, a *arena.Arena, stop cancel.Signal) {
	long := nat.FromBytes(e, a)
	nat.ToBytes(z, crt.Modulus.Exp(nat.FromBytes(x, a), func(i int) ([]uint64, int) {
		return crt.shorten(long, i, a), min(crt.parts[i].Bits, 8*len(e))
	}, a, stop))
}

// shorten returns e mod p-1 for prime i, but p-1 for 0 unless e is 0: a multiple of p must not
// be raised to the power 0.
func (crt *Primes) shorten(e []uint64, i int, a *arena.Arena) []uint64 {
	short := crt.orders[i].Rem(e, a)
	nat.Assign(nat.IsWord(short, 0)&^nat.IsWord(e, 0), short, crt.orders[i].Divisor())
	return short
}

// shortenAll returns the big-endian e shortened for each prime in turn, each in the limbs of its prime.
func (crt *Primes) shortenAll(e []byte, a *arena.Arena) []uint64 {
	long, all := nat.FromBytes(e, a), a.TakeDirty(crt.Limbs)
	for i, at := 0, 0; i < len(crt.parts); i++ {
		at += copy(all[at:], crt.shorten(long, i, a))
	}
	return all
}

// WidestBits returns the length of the longest prime in bits, rounded up to whole bytes.
func (crt *Primes) WidestBits() (bits int) {
	for i := range crt.parts {
		bits = max(bits, crt.parts[i].Bits)
	}
	return bits
}
