package main

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/subtle"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"math/bits"

	"github.com/modarith/modarith/consttime"
)

var errNoInverse = errors.New("e has no inverse modulo phi")

// A key is an RSA key pair. Messages have exactly the length of n, and no padding.
type key struct {
	n         []byte
	e         *consttime.Nat
	public    *consttime.Modulus
	private   *consttime.CRT
	exponents []*consttime.Nat // d mod p-1, for each prime p
}

// number returns a small public number in no more bits than it needs, since the time of a
// power grows with the length of its exponent.
func number(x uint64) *consttime.Nat {
	z := new(consttime.Nat).SetUint64(x)
	return z.Resize(z, bits.Len64(x))
}

// newKey derives the rest of a key, in constant time.
func newKey(e *consttime.Nat, primes ...*consttime.Nat) (*key, error) {
	n, phi := number(1), number(1)
	factors, orders := make([]*consttime.Modulus, len(primes)), make([]consttime.Nat, len(primes))
	for i, p := range primes {
		var err error
		if factors[i], err = consttime.NewModulus(p); err != nil {
			return nil, err
		}
		orders[i].Sub(p, number(1))
		n.Mul(n, p)
		phi.Mul(phi, &orders[i])
	}
	public, errN := consttime.NewModulus(n)
	modPhi, errPhi := consttime.NewModulus(phi)
	private, errCRT := consttime.NewCRT(factors...)
	if err := errors.Join(errN, errPhi, errCRT); err != nil {
		return nil, err
	}
	var d, quotient consttime.Nat
	if !modPhi.Inverse(&d, e).BoolVarTime() {
		return nil, errNoInverse
	}
	exponents := make([]*consttime.Nat, len(primes))
	for i := range exponents {
		exponents[i] = new(consttime.Nat)
		quotient.DivMod(&d, &orders[i], exponents[i])
	}
	return &key{public.Value(n).Bytes(), e, public, private, exponents}, nil
}

// generateKey makes a key whose n has size bits.
func generateKey(ctx context.Context, size int) (*key, error) {
	for {
		p, errP := consttime.RandomPrime(ctx, rand.Reader, size/2)
		q, errQ := consttime.RandomPrime(ctx, rand.Reader, size-size/2)
		if err := errors.Join(errP, errQ); err != nil {
			return nil, err
		}
		// Rarely, e divides p-1 or q-1.
		if k, err := newKey(number(65537), p, q); !errors.Is(err, errNoInverse) {
			return k, err
		}
	}
}

// parseKey reads the PEM that "openssl genrsa" writes, in PKCS #8 or PKCS #1. Package x509
// holds the primes as big.Int, so reading a key is the one step that is not constant time.
func parseKey(text []byte) (*key, error) {
	block, _ := pem.Decode(text)
	if block == nil {
		return nil, errors.New("the key is not in PEM")
	}
	parsed, err := x509.ParsePKCS8PrivateKey(block.Bytes)
	if block.Type == "RSA PRIVATE KEY" {
		parsed, err = x509.ParsePKCS1PrivateKey(block.Bytes)
	}
	k, ok := parsed.(*rsa.PrivateKey)
	if err != nil || !ok {
		return nil, errors.Join(errors.New("not an unencrypted RSA private key"), err)
	}
	var primes []*consttime.Nat
	for _, p := range k.Primes {
		primes = append(primes, new(consttime.Nat).SetBytes(p.Bytes()))
	}
	return newKey(number(uint64(k.E)), primes...)
}

// read returns a block as a number, which must be below n. It is constant time, as the block may be secret.
func (k *key) read(block []byte) (*consttime.Nat, error) {
	var x consttime.Nat
	if len(block) != len(k.n) || !k.public.SetBytes(&x, block).BoolVarTime() {
		return nil, fmt.Errorf("the input must have %d bytes, and be below the modulus", len(k.n))
	}
	return &x, nil
}

func (k *key) encrypt(message []byte) ([]byte, error) {
	x, err := k.read(message)
	if err != nil {
		return nil, err
	}
	k.public.Exp(x, x, k.e)
	return x.Bytes(), nil
}

func (k *key) decrypt(ciphertext []byte) ([]byte, error) {
	x, err := k.read(ciphertext)
	if err != nil {
		return nil, err
	}
	if err := k.private.Exp(x, x, k.exponents...); err != nil {
		return nil, err
	}
	message := x.Bytes()
	// A result that is wrong modulo just one prime would give that prime away.
	if !k.verify(ciphertext, message) {
		return nil, errors.New("the private operation failed its check")
	}
	return message, nil
}

func (k *key) sign(message []byte) ([]byte, error) { return k.decrypt(message) }

func (k *key) verify(message, signature []byte) bool {
	recovered, err := k.encrypt(signature)
	return err == nil && subtle.ConstantTimeCompare(recovered, message) == 1
}
