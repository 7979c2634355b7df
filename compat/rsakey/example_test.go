package rsakey_test

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"fmt"
	"log"

	"github.com/modarith/modarith/compat/rsakey"
)

func ExampleNewSigner() {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		log.Fatal(err)
	}
	signer, err := rsakey.NewSigner(key)
	if err != nil {
		log.Fatal(err)
	}
	digest := sha256.Sum256([]byte("a message"))
	signature, err := signer.Sign(rand.Reader, digest[:], &rsa.PSSOptions{Hash: crypto.SHA256})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(signature), rsa.VerifyPSS(&key.PublicKey, crypto.SHA256, digest[:], signature, nil))
	// Output: 256 <nil>
}

func ExampleVerifier() {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		log.Fatal(err)
	}
	digest, other := sha256.Sum256([]byte("a message")), sha256.Sum256([]byte("another"))
	signature, err := rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:])
	if err != nil {
		log.Fatal(err)
	}

	verifier, err := rsakey.NewVerifier(&key.PublicKey)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verifier.VerifyPKCS1v15(crypto.SHA256, digest[:], signature))
	fmt.Println(verifier.VerifyPKCS1v15(crypto.SHA256, other[:], signature))
	// Output:
	// <nil>
	// crypto/rsa: verification error
}
