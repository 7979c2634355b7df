package main

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestTour(t *testing.T) {
	var out strings.Builder
	if err := run(nil, nil, &out); err != nil || !strings.Contains(out.String(), "65 encrypts to 2790, which decrypts to 65") ||
		strings.Count(out.String(), "decrypts to 65\n") != 2 || strings.Count(out.String(), "verifies: true") != 2 {
		t.Errorf("error %v, output:\n%s", err, &out)
	}
}

// primesOf factors n from its two exponents: some g^((ed-1)/2^i) is a square root
// of 1 other than ±1.
func primesOf(n, e, d *big.Int) []*big.Int {
	one := big.NewInt(1)
	for g := int64(2); ; g++ {
		k := new(big.Int).Mul(e, d)
		k.Sub(k, one)
		for k.Bit(0) == 0 {
			p := new(big.Int).Exp(big.NewInt(g), k.Rsh(k, 1), n)
			p.GCD(nil, nil, p.Sub(p, one), n)
			if p.Cmp(one) > 0 && p.Cmp(n) < 0 {
				return []*big.Int{p, new(big.Int).Quo(n, p)}
			}
		}
	}
}

func TestVectors(t *testing.T) {
	for i, r := range testkit.Vectors(t, "rsa.*") {
		if testing.Short() && i%40 != 0 {
			continue
		}
		primes, message := r.Ints(5, len(r.Fields)), r.Int(3)
		if primes == nil {
			primes = primesOf(r.Int(0), r.Int(1), r.Int(2))
		}
		var secrets []*consttime.Nat
		for _, p := range primes {
			secrets = append(secrets, new(consttime.Nat).SetBytes(p.Bytes()))
		}
		k := testkit.Must(newKey(new(consttime.Nat).SetBytes(r.Int(1).Bytes()), secrets...))
		ciphertext := r.Int(4).FillBytes(make([]byte, max(len(k.n), len(r.Int(4).Bytes()))))
		decrypted, err := k.decrypt(ciphertext)
		testkit.Expect(t, r.Where, new(big.Int).SetBytes(decrypted), err, message)
		if message != nil {
			encrypted, err := k.encrypt(decrypted)
			testkit.Expect(t, r.Where, new(big.Int).SetBytes(encrypted), err, r.Int(4))
		}
	}
}

func TestRefusals(t *testing.T) {
	if _, err := newKey(number(3), number(61), number(53)); !errors.Is(err, errNoInverse) {
		t.Errorf("an e that divides p-1 gives error %v", err)
	}
	k := testkit.Must(newKey(number(17), number(61), number(53)))
	for _, block := range [][]byte{nil, {65}, {0, 0, 65}, k.n} {
		_, errEncrypt := k.encrypt(block)
		if _, errDecrypt := k.decrypt(block); errEncrypt == nil || errDecrypt == nil {
			t.Errorf("block %x gives errors %v and %v", block, errEncrypt, errDecrypt)
		}
	}
}

func TestFaultyResultIsWithheld(t *testing.T) {
	k := testkit.Must(newKey(number(17), number(61), number(53)))
	k.exponents[1].Add(k.exponents[1], number(2))
	if signature, err := k.sign([]byte{0, 65}); err == nil || signature != nil {
		t.Errorf("got %v, error %v", signature, err)
	}
}

func TestAgainstOpenSSL(t *testing.T) {
	if _, err := exec.LookPath("openssl"); err != nil && os.Getenv("CI") == "" {
		t.Skip("no openssl")
	}
	openssl := func(in []byte, args ...string) []byte {
		cmd := exec.CommandContext(t.Context(), "openssl", args...)
		cmd.Stdin = bytes.NewReader(in)
		return testkit.Must(cmd.Output())
	}
	path, block := filepath.Join(t.TempDir(), "key.pem"), append([]byte{0}, bytes.Repeat([]byte("abc"), 85)...)
	for _, format := range [][]string{nil, {"-primes", "3"}} {
		openssl(nil, slices.Concat([]string{"genrsa", "-out", path}, format, []string{"2048"})...)
		// Without padding, signing and decrypting are one operation.
		for ours, theirs := range map[string]string{"encrypt": "-encrypt", "decrypt": "-decrypt", "sign": "-decrypt"} {
			var got bytes.Buffer
			want := openssl(block, "pkeyutl", theirs, "-inkey", path, "-pkeyopt", "rsa_padding_mode:none")
			if err := run([]string{ours, path}, bytes.NewReader(block), &got); err != nil || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("%s: got %x, error %v; want %x", ours, &got, err, want)
			}
		}
	}
}
