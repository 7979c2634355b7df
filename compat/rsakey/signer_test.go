package rsakey_test

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/modarith/modarith/compat/rsakey"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

// verdict returns what callers can tell from an error. Many compare these two with ==.
func verdict(err error) string {
	switch err {
	case nil:
		return "success"
	case rsa.ErrVerification, rsa.ErrMessageTooLong: //nolint:errorlint // they must not be wrapped
		return err.Error()
	}
	return "another error"
}

// compareSigners checks that both packages give the same signature or error, that they read as
// many random bytes, and that both verify the signature.
func compareSigners(t *testing.T, p pair, digest []byte, opts crypto.SignerOpts) {
	t.Helper()
	salts := seededBytes(2, p.key.Size()+64) // crypto/rsa reads a salt before it finds it too long
	ours, theirs := bytes.NewReader(salts), bytes.NewReader(salts)
	got, err := p.signer.Sign(ours, digest, opts)
	want, wantErr := p.key.Sign(theirs, digest, opts)
	if !bytes.Equal(got, want) || verdict(err) != verdict(wantErr) || err == nil && ours.Len() != theirs.Len() {
		t.Errorf("%v, %+v: got %x, %v; want %x, %v", p, opts, got, err, want, wantErr)
	}
	if err := compareVerifiers(t, p, digest, got, opts); err != nil && wantErr == nil {
		t.Errorf("%v, %+v: %v", p, opts, err)
	}
}

// longestSalt is from RFC 8017, section 9.1.1.
func longestSalt(p pair, hash crypto.Hash) int { return (p.key.N.BitLen()+6)/8 - hash.Size() - 2 }

func compareAllOptions(t *testing.T, p pair) {
	for hash := range crypto.BLAKE2b_512 + 1 {
		digest := digestFor(hash)
		compareSigners(t, p, digest, hash)
		// Signatures with long keys are slow, and the hash has no part in their arithmetic.
		if !hash.Available() || hash != crypto.SHA256 && hash != crypto.SHA512 && (p.key.N.BitLen() > 2048 || testing.Short()) {
			continue
		}
		longest := longestSalt(p, hash)
		for _, salt := range []int{-2, rsa.PSSSaltLengthEqualsHash, rsa.PSSSaltLengthAuto, 1, max(longest, 1), max(longest+1, 1)} {
			compareSigners(t, p, digest, &rsa.PSSOptions{Hash: hash, SaltLength: salt})
		}
	}
}

func TestSignaturesAreThoseOfCryptoRSA(t *testing.T) { eachPair(t, compareAllOptions) }

func TestLengthsOfDigests(t *testing.T) {
	p := shortPairs()[1]
	for _, opts := range []crypto.SignerOpts{crypto.Hash(0), crypto.SHA256, crypto.MD5SHA1, &rsa.PSSOptions{Hash: crypto.SHA256}} {
		for _, length := range []int{0, 31, 32, 33, 36, p.key.Size() - 11, p.key.Size() - 10, 1000} {
			compareSigners(t, p, seededBytes(3, length), opts)
		}
	}
}

func TestBadArgumentsOfSign(t *testing.T) {
	s, broken := shortPairs()[0].signer, errors.New("broken source")
	for i, c := range []struct {
		random io.Reader
		opts   crypto.SignerOpts
		want   error
	}{
		{seeded(0), nil, mulmod.ErrNil},
		{seeded(0), (*rsa.PSSOptions)(nil), mulmod.ErrNil},
		{seeded(0), crypto.Hash(999), mulmod.ErrArgument},
		{seeded(0), crypto.SHA512, mulmod.ErrArgument},
		{seeded(0), &rsa.PSSOptions{}, mulmod.ErrArgument},
		{seeded(0), &rsa.PSSOptions{Hash: 999}, mulmod.ErrArgument},
		{seeded(0), &rsa.PSSOptions{Hash: crypto.MD5SHA1}, mulmod.ErrArgument},
		{seeded(0), &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: math.MaxInt}, rsa.ErrMessageTooLong},
		{seeded(0), &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: math.MinInt}, mulmod.ErrArgument},
		{nil, &rsa.PSSOptions{Hash: crypto.SHA256}, mulmod.ErrNil},
		{iotest.ErrReader(broken), &rsa.PSSOptions{Hash: crypto.SHA256}, broken},
		{strings.NewReader("short"), &rsa.PSSOptions{Hash: crypto.SHA256}, io.ErrUnexpectedEOF},
	} {
		if signature, err := s.Sign(c.random, digestFor(crypto.SHA256), c.opts); signature != nil || !errors.Is(err, c.want) {
			t.Errorf("case %d: got %x, %v; want %v", i, signature, err, c.want)
		}
	}
}

func TestFaultySignatureIsWithheld(t *testing.T) {
	digest := digestFor(crypto.SHA256)
	for _, p := range []pair{newPair(65537, 512, 512), newPair(3, 343, 342, 342)} {
		for prime := range p.key.Primes {
			rsakey.FlipExponentBit(p.signer, prime)
			for _, opts := range []crypto.SignerOpts{crypto.SHA256, &rsa.PSSOptions{Hash: crypto.SHA256}} {
				if signature, err := p.signer.Sign(seeded(0), digest, opts); signature != nil || !errors.Is(err, rsa.ErrVerification) {
					t.Errorf("%v, fault at prime %d: got %x, %v", p, prime, signature, err)
				}
			}
			out := make([]byte, p.key.Size())
			if rsakey.SignInto(p.signer, out, digest) || len(bytes.Trim(out, "\x00")) > 0 {
				t.Errorf("%v: the faulty signature %x left the scratch memory", p, out)
			}
			rsakey.FlipExponentBit(p.signer, prime)
			compareSigners(t, p, digest, crypto.SHA256)
		}
	}
}

func TestKeysAreCopied(t *testing.T) {
	key, same := derive(65537, 512, 512), derive(65537, 512, 512)
	p := pair{same, testkit.Must(rsakey.NewSigner(key)), testkit.Must(rsakey.NewVerifier(&key.PublicKey))}
	if !reflect.DeepEqual(key, same) {
		t.Error("the key was changed")
	}
	for _, x := range append(key.Primes, key.N, key.D, p.signer.Public().(*rsa.PublicKey).N) {
		clear(x.Bits())
	}
	key.E = 3
	compareSigners(t, p, digestFor(crypto.SHA256), crypto.SHA256)
	if !same.PublicKey.Equal(p.signer.Public()) {
		t.Error("the public key is wrong")
	}
	if _, ok := p.signer.(crypto.Decrypter); ok {
		t.Error("the signer decrypts")
	}
}

func TestNoSecretIsPrinted(t *testing.T) {
	p := shortPairs()[0]
	secrets := []*big.Int{p.key.D}
	for _, prime := range p.key.Primes {
		secrets = append(secrets, prime, new(big.Int).Mod(p.key.D, new(big.Int).Sub(prime, one)))
	}
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%d", "%x"} {
		text := fmt.Sprintf(strings.Repeat(verb, 2), p.signer, struct{ hidden crypto.Signer }{p.signer})
		for _, x := range secrets {
			limb := testkit.Limbs(x, 16)[0]
			for _, digits := range []string{fmt.Sprint(limb), fmt.Sprintf("%x", limb), x.String()} {
				if strings.Contains(text, digits) {
					t.Errorf("%s prints a secret: %s", verb, text)
				}
			}
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	p := shortPairs()[0]
	var group sync.WaitGroup
	for i := range byte(8) {
		group.Add(1)
		go func() {
			defer group.Done()
			for j := range byte(testkit.Rounds(20)) {
				digest := seededBytes(20*i+j, 32)
				compareSigners(t, p, digest, crypto.SHA256)
				compareSigners(t, p, digest, &rsa.PSSOptions{Hash: crypto.SHA256})
			}
		}()
	}
	group.Wait()
}
