package main

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"math/big"
	mathrand "math/rand/v2"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/modarith/modarith/compat/rsakey"
)

const (
	stdRSA       = "crypto/rsa"
	handshakeRow = "TLS 1.3 handshake"
)

var (
	signedDigest = sha256.Sum256([]byte("a message"))
	pssAsInTLS   = &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: rsa.PSSSaltLengthEqualsHash}
)

// signing gives both signers the same salts, so that their signatures must be equal.
func signing(key *rsa.PrivateKey, opts crypto.SignerOpts) race {
	with := func(name string, signer crypto.Signer) contestant {
		var signature []byte
		salts := mathrand.NewChaCha8([32]byte{})
		return contestant{
			name:    name,
			run:     func() { signature = must(signer.Sign(salts, signedDigest[:], opts)) },
			results: func() []*big.Int { return []*big.Int{fromBytes(signature)} },
		}
	}
	return race{1, []contestant{with(us, must(rsakey.NewSigner(key))), with(stdRSA, key)}}
}

func verifyingPKCS1v15(key *rsa.PrivateKey) race {
	digest, v := signedDigest[:], must(rsakey.NewVerifier(&key.PublicKey))
	signature := must(key.Sign(nil, digest, crypto.SHA256))
	return race{1, []contestant{
		{name: us, run: func() { check(v.VerifyPKCS1v15(crypto.SHA256, digest, signature)) }},
		{name: stdRSA, run: func() { check(rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest, signature)) }},
	}}
}

func verifyingPSS(key *rsa.PrivateKey) race {
	digest, v := signedDigest[:], must(rsakey.NewVerifier(&key.PublicKey))
	signature := must(key.Sign(rand.Reader, digest, pssAsInTLS))
	return race{1, []contestant{
		{name: us, run: func() { check(v.VerifyPSS(crypto.SHA256, digest, signature, pssAsInTLS)) }},
		{name: stdRSA, run: func() { check(rsa.VerifyPSS(&key.PublicKey, crypto.SHA256, digest, signature, pssAsInTLS)) }},
	}}
}

// handshakes times both ends of a full handshake in memory, with the defaults of crypto/tls but no
// tickets. The contestants differ only in the server's signer: the client always uses crypto/rsa.
func handshakes(key *rsa.PrivateKey) race {
	const host = "server.test"
	template := &x509.Certificate{DNSNames: []string{host}, NotAfter: time.Now().Add(24 * time.Hour)}
	der := must(x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key))
	client := &tls.Config{ServerName: host, RootCAs: x509.NewCertPool(), MinVersion: tls.VersionTLS13}
	client.RootCAs.AddCert(must(x509.ParseCertificate(der)))
	with := func(name string, signer crypto.Signer) contestant {
		server := &tls.Config{
			Certificates:           []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: signer}},
			SessionTicketsDisabled: true,
		}
		return contestant{name: name, run: func() {
			near, far := net.Pipe()
			served := make(chan error)
			go func() { served <- tls.Server(far, server).Handshake() }()
			check(tls.Client(near, client).Handshake())
			check(<-served)
			check(near.Close())
		}}
	}
	return race{1, []contestant{with(us, must(rsakey.NewSigner(key))), with(stdRSA, key)}}
}

func handshakeRates(results []result) string {
	var rates []string
	for _, r := range results {
		if bits, ok := strings.CutPrefix(r.label, handshakeRow+", "); ok {
			rates = append(rates, fmt.Sprintf("%.0f against %.0f at %s bits", 1e9/r.times[0], 1e9/r.times[1], bits))
		}
	}
	if rates == nil {
		return ""
	}
	return "Handshakes a second, one at a time and with the client's work included: " + strings.Join(rates, "; ") + "."
}

func rsaKeyTable() table {
	t := table{name: "rsakey", title: "RSA signatures with SHA-256, on a prepared key", summary: handshakeRates}
	for _, bits := range []int{2048, 3072, 4096} {
		key := sync.OnceValue(func() *rsa.PrivateKey { return must(rsa.GenerateKey(rand.Reader, bits)) })
		add := func(label string, build func() race) {
			t.rows = append(t.rows, row{fmt.Sprintf("%s, %d", label, bits), build})
		}
		add("sign v1.5", func() race { return signing(key(), crypto.SHA256) })
		add("sign PSS", func() race { return signing(key(), pssAsInTLS) })
		add("verify v1.5", func() race { return verifyingPKCS1v15(key()) })
		add("verify PSS", func() race { return verifyingPSS(key()) })
		add(handshakeRow, func() race { return handshakes(key()) })
	}
	return t
}
