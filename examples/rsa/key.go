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
	"math/big"

	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/prime"
)

// A key is an RSA key pair. Messages have exactly the length of n, and no padding.
type key struct {
	n, e, d []byte
	public  *modexp.Modulus
	private *modexp.SecretCRT
}

// newKey derives the rest of a key. The inverse that gives d is not constant time.
func newKey(e *big.Int, primes ...*big.Int) (*key, error) {
	n, phi, d := big.NewInt(1), big.NewInt(1), new(big.Int)
	var secrets [][]byte
	for _, p := range primes {
		n.Mul(n, p)
		phi.Mul(phi, new(big.Int).Sub(p, big.NewInt(1)))
		secrets = append(secrets, p.Bytes())
	}
	if err := inverse.Big(d, e, phi); err != nil {
		return nil, err
	}
	public, err := modexp.New(n)
	if err != nil {
		return nil, err
	}
	private, err := modexp.NewCRTConstTime(secrets)
	if err != nil {
		return nil, err
	}
	return &key{n.Bytes(), e.Bytes(), d.FillBytes(make([]byte, public.Size())), public, private}, nil
}

func generateKey(ctx context.Context, bits int) (*key, error) {
	for {
		p, errP := prime.Random(ctx, rand.Reader, bits/2)
		q, errQ := prime.Random(ctx, rand.Reader, bits-bits/2)
		if err := errors.Join(errP, errQ); err != nil {
			return nil, err
		}
		// Rarely, e divides p-1 or q-1.
		if k, err := newKey(big.NewInt(65537), p, q); !errors.Is(err, inverse.ErrNoInverse) {
			return k, err
		}
	}
}

// parseKey reads the PEM that "openssl genrsa" writes, in PKCS #8 or PKCS #1.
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
	return newKey(big.NewInt(int64(k.E)), k.Primes...)
}

// check returns an error unless x is below n. It is constant time, as x may be secret.
func (k *key) check(x []byte) error {
	reduced := make([]byte, len(k.n))
	if err := k.public.MulConstTime(reduced, x, []byte{1}); err != nil || subtle.ConstantTimeCompare(reduced, x) == 1 {
		return err
	}
	return fmt.Errorf("the input must have %d bytes, and be below the modulus", len(k.n))
}

func (k *key) encrypt(message []byte) ([]byte, error) {
	if err := k.check(message); err != nil {
		return nil, err
	}
	ciphertext := make([]byte, len(k.n))
	return ciphertext, k.public.ExpConstTime(ciphertext, message, k.e)
}

func (k *key) decrypt(ciphertext []byte) ([]byte, error) {
	message := make([]byte, len(k.n))
	if err := errors.Join(k.check(ciphertext), k.private.ExpConstTime(message, ciphertext, k.d)); err != nil {
		return nil, err
	}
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
