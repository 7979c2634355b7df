package main

import (
	"context"
	"crypto/rand"
	"errors"

	"github.com/modarith/modarith/consttime"
)

var one = new(consttime.Nat).SetBytes([]byte{1})

// A publicKey encrypts numbers below n, and adds them up. Its generator is n+1.
type publicKey struct {
	n                 *consttime.Nat
	modN, modNSquared *consttime.Modulus
}

// A privateKey also decrypts.
type privateKey struct {
	publicKey
	squares   *consttime.CRT   // p² and q²
	exponents []*consttime.Nat // p-1 and q-1
}

// generateKey makes a key whose n has twice primeBits bits. As the primes have one length,
// neither divides the other minus 1, which the scheme needs.
func generateKey(ctx context.Context, primeBits int) (*privateKey, error) {
	p, errP := consttime.RandomPrime(ctx, rand.Reader, primeBits)
	q, errQ := consttime.RandomPrime(ctx, rand.Reader, primeBits)
	if err := errors.Join(errP, errQ); err != nil {
		return nil, err
	}
	return newKey(p, q)
}

// newKey derives a key from two different primes of one length.
func newKey(p, q *consttime.Nat) (*privateKey, error) {
	n := new(consttime.Nat).Mul(p, q)
	modN, errN := consttime.NewModulus(n)
	modP, errP := consttime.NewModulus(p)
	modQ, errQ := consttime.NewModulus(q)
	if err := errors.Join(errN, errP, errQ); err != nil {
		return nil, err
	}
	// A modulus from Squared knows its root, so its powers work on numbers of half the size.
	squares, err := consttime.NewCRT(modP.Squared(), modQ.Squared())
	if err != nil {
		return nil, err
	}
	var pMinus1, qMinus1 consttime.Nat
	pMinus1.Sub(p, one)
	qMinus1.Sub(q, one)
	return &privateKey{publicKey{n, modN, modN.Squared()}, squares, []*consttime.Nat{&pMinus1, &qMinus1}}, nil
}

// encrypt hides message behind a fresh random number.
func (k *publicKey) encrypt(message *consttime.Nat) (*consttime.Nat, error) {
	// At real sizes r is a unit: to draw one that is not would be to factor n by luck.
	var r consttime.Nat
	defer r.Clear()
	if err := k.modN.Random(&r, rand.Reader); err != nil {
		return nil, err
	}
	return k.encryptWith(message, &r)
}

// encryptWith returns (n+1)^message * r^n mod n². The first power is just 1 + message*n.
func (k *publicKey) encryptWith(message, r *consttime.Nat) (*consttime.Nat, error) {
	if !message.Less(k.n).BoolVarTime() {
		return nil, errors.New("the message is not below n")
	}
	var c, mask consttime.Nat
	defer mask.Clear()
	k.modNSquared.Exp(&mask, r, k.n)
	k.modNSquared.Mul(&c, message, k.n)
	k.modNSquared.Add(&c, &c, one)
	k.modNSquared.Mul(&c, &c, &mask)
	return &c, nil
}

// add returns an encryption of the sum, modulo n, of what a and b encrypt.
func (k *publicKey) add(a, b *consttime.Nat) *consttime.Nat {
	var sum consttime.Nat
	k.modNSquared.Mul(&sum, a, b)
	return &sum
}

// decrypt returns the message m that c encrypts.
//
// Modulo p², the power p-1 turns r^n into 1, and 1 + mn into 1 + (p-1)mn, which is 1 - mn.
// The power q-1 does the same modulo q², so the two combine to u = 1 - mn mod n².
func (k *privateKey) decrypt(c *consttime.Nat) (*consttime.Nat, error) {
	var u, message, remainder consttime.Nat
	defer u.Clear()
	if err := k.squares.Exp(&u, c, k.exponents...); err != nil {
		return nil, err
	}
	k.modNSquared.Sub(&u, one, &u)
	message.DivMod(&u, k.n, &remainder)
	// The division is exact unless c shares a factor with n.
	valid := remainder.IsZero() & c.Less(k.modNSquared.Value(&u))
	if !valid.BoolVarTime() {
		return nil, errors.New("the ciphertext is not a unit below n²")
	}
	return message.Resize(&message, k.n.Len()), nil
}
