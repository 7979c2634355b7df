package rsakey

import (
	"bytes"
	"crypto"
	"crypto/fips140"
	"crypto/rsa"
	"errors"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A Verifier is a public key that is prepared for checking signatures. It accepts exactly those
// that crypto/rsa accepts. It is safe for concurrent use. Make it with [NewVerifier].
//
// It is not constant time: it takes the key, the digest and the signature to be public.
type Verifier struct {
	n *modbig.Modulus // odd, and above 1
	e uint64          // odd, and from 3 to 2^31-1
}

// NewVerifier prepares a copy of key. It refuses the keys that crypto/rsa refuses, such as those
// below 1,024 bits unless GODEBUG has rsa1024min=0, and every key in FIPS 140 mode.
func NewVerifier(key *rsa.PublicKey) (*Verifier, error) {
	if fips140.Enabled() {
		return nil, errFIPS
	}
	if key == nil || key.N == nil {
		return nil, errNilKey
	}
	// No function tells which keys crypto/rsa takes, and that depends on GODEBUG and on the version
	// of Go. But it finds fault with an empty signature only once it is content with the key.
	if err := rsa.VerifyPKCS1v15(key, 0, nil, nil); !errors.Is(err, rsa.ErrVerification) {
		return nil, fmt.Errorf("%w: %w", errKey, err)
	}
	// The arithmetic relies on these bounds, so they are not left to crypto/rsa alone.
	n := new(big.Int).Abs(key.N) // crypto/rsa ignores the sign
	if n.Bit(0) == 0 || n.BitLen() < 2 || key.E&1 == 0 || key.E < 3 || key.E > 1<<31-1 {
		return nil, fmt.Errorf("%w: N and E must be odd and above 1, and E below 2^31", errKey)
	}
	return &Verifier{n: modbig.NewBig(n, nil), e: uint64(key.E)}, nil
}

// VerifyPKCS1v15 is [rsa.VerifyPKCS1v15] for the key of v. It returns nil if sig is a signature of
// hashed, which is a digest made with hash, or any bytes if hash is 0. If sig is not, it returns
// [rsa.ErrVerification]. Any other error is about the other arguments.
func (v *Verifier) VerifyPKCS1v15(hash crypto.Hash, hashed, sig []byte) error {
	if v == nil || v.n == nil {
		return errs.ErrUnprepared
	}
	want, err := encodePKCS1v15(v.size(), hash, hashed)
	if errors.Is(err, errDigest) {
		return err
	}
	// A digest that has no encoding has no signature either.
	if err != nil || !bytes.Equal(v.open(sig), want) {
		return rsa.ErrVerification
	}
	return nil
}

// VerifyPSS is [rsa.VerifyPSS] for the key of v. It returns nil if sig is a signature of digest,
// which was made with hash. If sig is not, it returns [rsa.ErrVerification]. Any other error is
// about the other arguments. Of opts it reads only the salt length, and nil allows any.
func (v *Verifier) VerifyPSS(hash crypto.Hash, digest, sig []byte, opts *rsa.PSSOptions) error {
	if v == nil || v.n == nil {
		return errs.ErrUnprepared
	}
	p, err := newPSS(v.bits(), hash)
	if err != nil {
		return err
	}
	saltLength, err := saltLengthOf(opts, hash)
	if err != nil {
		return err
	}
	if len(digest) != hash.Size() || saltLength > p.longestSalt {
		return rsa.ErrVerification
	}
	if encoded := v.open(sig); encoded == nil || !p.matches(encoded, digest, saltLength) {
		return rsa.ErrVerification
	}
	return nil
}

func (v *Verifier) bits() int { return v.n.Plan.Bits }

// size returns the length in bytes of the modulus, and so of each signature and encoding.
func (v *Verifier) size() int { return (v.bits() + 7) / 8 }

// open returns the encoding that sig signs, which is sig^e mod n. It returns nil unless sig has
// the length of n and is below it, so that one signature cannot be written in two ways.
func (v *Verifier) open(sig []byte) []byte {
	if len(sig) != v.size() {
		return nil
	}
	a := arena.Get()
	defer a.Put()
	x := nat.FromBytes(sig, a)
	if nat.Cmp(x, v.n.Limbs) >= 0 {
		return nil
	}
	e := a.Take(1)
	e[0] = v.e
	v.n.Exp(x, x, e, a)
	encoded := make([]byte, len(sig))
	nat.ToBytes(encoded, x)
	return encoded
}
