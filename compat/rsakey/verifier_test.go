package rsakey_test

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modarith/modarith/compat/rsakey"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

// compareVerifiers checks that both packages judge a signature alike, and returns our error.
func compareVerifiers(t *testing.T, p pair, digest, signature []byte, opts crypto.SignerOpts) error {
	t.Helper()
	var got, want error
	hash, before := opts.HashFunc(), slices.Concat(digest, signature)
	if pss, ok := opts.(*rsa.PSSOptions); ok {
		got, want = p.verifier.VerifyPSS(hash, digest, signature, pss), rsa.VerifyPSS(&p.key.PublicKey, hash, digest, signature, pss)
	} else {
		got, want = p.verifier.VerifyPKCS1v15(hash, digest, signature), rsa.VerifyPKCS1v15(&p.key.PublicKey, hash, digest, signature)
	}
	if verdict(got) != verdict(want) {
		t.Errorf("%v, %+v, signature %x: got %v, want %v", p, opts, signature, got, want)
	}
	if !bytes.Equal(before, slices.Concat(digest, signature)) {
		t.Error("an input was changed")
	}
	return got
}

// encodingOf returns the number of which signature is the signature.
func encodingOf(p pair, signature []byte) []byte {
	x := new(big.Int).SetBytes(signature)
	return x.Exp(x, big.NewInt(int64(p.key.E)), p.key.N).FillBytes(make([]byte, p.key.Size()))
}

// signDamaged returns a true signature of encoded with damage XORed in at an offset, modulo N.
func signDamaged(t *testing.T, p pair, encoded []byte, at int, damage []byte) []byte {
	encoded = slices.Clone(encoded)
	for i, b := range damage {
		encoded[(at+i)%len(encoded)] ^= b
	}
	x, signature := new(big.Int).SetBytes(encoded), make([]byte, len(encoded))
	if !rsakey.SignInto(p.signer, signature, x.Mod(x, p.key.N).Bytes()) {
		t.Fatalf("%v: cannot sign %x", p, x)
	}
	return signature
}

func TestEveryByteOfAnEncodingIsChecked(t *testing.T) {
	digest, step := digestFor(crypto.SHA256), 1
	if testing.Short() {
		step = 32
	}
	for _, p := range shortPairs()[:2] {
		for _, opts := range []crypto.SignerOpts{crypto.SHA256, &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: 20}} {
			encoded := encodingOf(p, testkit.Must(p.signer.Sign(seeded(0), digest, opts)))
			for at := 0; at < len(encoded); at += step {
				signature := signDamaged(t, p, encoded, at, []byte{1 << (at % 8)})
				for _, as := range []crypto.SignerOpts{opts, &rsa.PSSOptions{Hash: crypto.SHA256}} {
					if compareVerifiers(t, p, digest, signature, as) == nil {
						t.Errorf("%v, %+v: damage to byte %d passes", p, as, at)
					}
				}
			}
		}
	}
}

// A PSS encoding stays below the modulus only for some salts once its top bit is set.
func TestTopBitOfPSSIsChecked(t *testing.T) {
	eachPair(t, func(t *testing.T, p pair) {
		digest, opts, salts := digestFor(crypto.SHA256), &rsa.PSSOptions{Hash: crypto.SHA256}, seeded(0)
		for {
			x := new(big.Int).SetBytes(encodingOf(p, testkit.Must(p.signer.Sign(salts, digest, opts))))
			if x.SetBit(x, p.key.N.BitLen()-1, 1).Cmp(p.key.N) < 0 {
				if compareVerifiers(t, p, digest, signDamaged(t, p, x.Bytes(), 0, nil), opts) == nil {
					t.Error("the signature passes")
				}
				return
			}
		}
	})
}

func TestSignatureHasOneForm(t *testing.T) {
	p := shortPairs()[1] // its top byte has room for s+N, and is often 0 in s
	for _, opts := range []crypto.SignerOpts{crypto.SHA256, &rsa.PSSOptions{Hash: crypto.SHA256}} {
		var digest, s []byte
		for seed := byte(0); s == nil || s[0] != 0; seed++ {
			digest = seededBytes(seed, 32)
			s = testkit.Must(p.signer.Sign(seeded(0), digest, opts))
		}
		unreduced := new(big.Int).Add(new(big.Int).SetBytes(s), p.key.N).Bytes()
		for i, other := range [][]byte{nil, s[1:], append([]byte{0}, s...), append(s, 0), unreduced, p.key.N.Bytes(), make([]byte, len(s))} {
			if compareVerifiers(t, p, digest, other, opts) == nil {
				t.Errorf("%+v: form %d passes", opts, i)
			}
		}
	}
}

func TestSaltLengthsOfVerifyPSS(t *testing.T) {
	p, digest := shortPairs()[1], digestFor(crypto.SHA256)
	longest := longestSalt(p, crypto.SHA256)
	for _, signed := range []int{1, 32, longest} {
		signature := testkit.Must(p.signer.Sign(seeded(0), digest, &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: signed}))
		for salt := -2; salt <= longest+2; salt++ {
			err := compareVerifiers(t, p, digest, signature, &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: salt})
			if want := salt == signed || salt == 0 || salt == -1 && signed == 32; (err == nil) != want {
				t.Errorf("a salt of %d, taken for %d: got %v", signed, salt, err)
			}
		}
		for _, opts := range []*rsa.PSSOptions{nil, {Hash: crypto.MD5}} { // the hash in the options is ignored
			if err := p.verifier.VerifyPSS(crypto.SHA256, digest, signature, opts); err != nil {
				t.Errorf("%+v: %v", opts, err)
			}
		}
	}
}

func TestBadArgumentsOfVerifier(t *testing.T) {
	v, digest, signature := shortPairs()[0].verifier, digestFor(crypto.SHA256), make([]byte, 128)
	for i, c := range [][2]error{
		{v.VerifyPKCS1v15(999, digest, signature), rsa.ErrVerification},
		{v.VerifyPKCS1v15(crypto.SHA1, digest, signature), mulmod.ErrArgument},
		{v.VerifyPSS(0, digest, signature, nil), mulmod.ErrArgument},
		{v.VerifyPSS(crypto.MD4, digest, signature, nil), mulmod.ErrArgument},
		{v.VerifyPSS(crypto.SHA256, digest, signature, &rsa.PSSOptions{SaltLength: math.MaxInt}), rsa.ErrVerification},
		{new(rsakey.Verifier).VerifyPKCS1v15(crypto.SHA256, digest, signature), mulmod.ErrUnprepared},
		{new(rsakey.Verifier).VerifyPSS(crypto.SHA256, digest, signature, nil), mulmod.ErrUnprepared},
		{(*rsakey.Verifier)(nil).VerifyPKCS1v15(crypto.SHA256, digest, signature), mulmod.ErrUnprepared},
		{(*rsakey.Verifier)(nil).VerifyPSS(crypto.SHA256, digest, signature, nil), mulmod.ErrUnprepared},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

// FuzzVerifiers damages an encoding and then signs it, as damage to a signature would only give
// noise. Both packages judge the result in both schemes.
func FuzzVerifiers(f *testing.F) {
	for key := range uint8(3) {
		for _, isPSS := range []bool{false, true} {
			f.Add(key, uint8(crypto.SHA256), isPSS, int8(0), int8(0), uint8(0), []byte{})
			f.Add(key, uint8(crypto.SHA1), isPSS, int8(-1), int8(20), uint8(1), []byte{3})
			f.Add(key, uint8(crypto.SHA512), isPSS, int8(8), int8(0), uint8(54), []byte{1, 1})
		}
	}
	f.Fuzz(func(t *testing.T, key, hashNumber uint8, isPSS bool, signedSalt, expectedSalt int8, at uint8, damage []byte) {
		p, hash := shortPairs()[int(key)%len(shortPairs())], crypto.Hash(hashNumber)%(crypto.BLAKE2b_512+1)
		digest, opts := digestFor(hash), crypto.SignerOpts(hash)
		if isPSS {
			opts = &rsa.PSSOptions{Hash: hash, SaltLength: int(signedSalt)}
		}
		// Where the options allow no signature, the encoding starts as zeros.
		signature, err := p.signer.Sign(seeded(at), digest, opts)
		if err != nil {
			signature = nil
		}
		signature = signDamaged(t, p, encodingOf(p, signature), int(at), damage)
		_ = compareVerifiers(t, p, digest, signature, hash)
		if hash.Available() {
			for _, salt := range []int8{signedSalt, expectedSalt, rsa.PSSSaltLengthAuto} {
				_ = compareVerifiers(t, p, digest, signature, &rsa.PSSOptions{Hash: hash, SaltLength: int(salt)})
			}
		}
	})
}
