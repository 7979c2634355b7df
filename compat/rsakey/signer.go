package rsakey

import (
	"crypto"
	"crypto/rsa"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

type signer struct {
	public *Verifier

	// This is a function as package fmt would follow a pointer, and print the secrets.
	private func() *privateKey
}

// NewSigner prepares a copy of key, which may have two primes or more. It refuses the keys that
// [NewVerifier] or [rsa.PrivateKey.Validate] refuses, and those that cannot sign. It neither
// changes key nor keeps a reference to it.
//
// The signer is safe for concurrent use, and package fmt prints none of its secrets. Its method
// Public returns an [*rsa.PublicKey]. Its method Sign follows [rsa.PrivateKey.Sign]: it uses PSS if
// the options are an [*rsa.PSSOptions], and otherwise PKCS #1 v1.5. PSS reads its salt from the
// source of randomness, and nothing else does, so the same source gives the same signature as
// crypto/rsa. Each signature is checked with the public key before it is returned, because one
// that a fault has spoiled gives the primes away.
//
// Signing is constant time, and wipes its scratch memory. It reveals the lengths of the primes in
// bytes. NewSigner itself handles the key as big.Ints and through Validate, which reveal more and
// leave copies in memory.
func NewSigner(key *rsa.PrivateKey) (crypto.Signer, error) {
	if key == nil || key.D == nil || slices.Contains(key.Primes, nil) {
		return nil, errNilKey
	}
	public, err := NewVerifier(&key.PublicKey)
	if err != nil {
		return nil, err
	}
	if err := key.Validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", errKey, err)
	}
	private, err := copyPrivateKey(public, key)
	if err != nil {
		return nil, err
	}
	// Validate tests no prime, and with more than two it does not test D. A key that is wrong there
	// is refused now, rather than taken for a fault at each signature.
	if !private.sign(make([]byte, public.size()), []byte{2}) {
		return nil, errExponent
	}
	return &signer{public: public, private: func() *privateKey { return private }}, nil
}

// copyPrivateKey prepares the secrets of key, and wipes the bytes through which they pass.
func copyPrivateKey(public *Verifier, key *rsa.PrivateKey) (*privateKey, error) {
	var d []byte
	primes := make([][]byte, len(key.Primes))
	secret.Run(func(*arena.Arena) {
		d = key.D.Bytes()
		for i, p := range key.Primes {
			primes[i] = p.Bytes()
		}
	})
	private, err := newPrivateKey(public.n, public.e, d, primes)
	clear(d)
	for _, p := range primes {
		clear(p)
	}
	return private, err
}

// Public returns a new copy of the public key.
func (s *signer) Public() crypto.PublicKey {
	return &rsa.PublicKey{N: new(big.Int).Set(s.public.n.Int), E: int(s.public.e)}
}

// Sign returns the signature of digest, as [NewSigner] describes.
func (s *signer) Sign(random io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	encoded, err := s.encode(random, digest, opts)
	if err != nil {
		return nil, err
	}
	signature := make([]byte, len(encoded))
	if !s.private().sign(signature, encoded) {
		return nil, errFault
	}
	return signature, nil
}

// encode returns the number to be signed, in the scheme that opts chooses.
func (s *signer) encode(random io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	pssOptions, isPSS := opts.(*rsa.PSSOptions)
	switch {
	case opts == nil || isPSS && pssOptions == nil:
		return nil, errNilOptions
	case isPSS:
		return encodePSS(s.public.bits(), random, digest, pssOptions)
	}
	return encodePKCS1v15(s.public.size(), opts.HashFunc(), digest)
}
