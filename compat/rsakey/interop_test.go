package rsakey_test

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/modarith/modarith/internal/dev/testkit"
)

func needOpenSSL(t *testing.T) {
	if _, err := exec.LookPath("openssl"); err != nil && os.Getenv("CI") == "" || testing.Short() {
		t.Skip("needs openssl")
	}
}

func openssl(t *testing.T, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, "openssl", args...).CombinedOutput()
	return string(out), err
}

// save writes a temporary file, and returns its path.
func save(t *testing.T, contents []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, contents, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

var opensslNames = map[crypto.Hash]string{
	crypto.MD5: "md5", crypto.SHA1: "sha1", crypto.SHA224: "sha224", crypto.SHA256: "sha256",
	crypto.SHA384: "sha384", crypto.SHA512: "sha512", crypto.SHA512_224: "sha512-224", crypto.SHA512_256: "sha512-256",
	crypto.SHA3_224: "sha3-224", crypto.SHA3_256: "sha3-256", crypto.SHA3_384: "sha3-384", crypto.SHA3_512: "sha3-512",
}

// Each run of openssl is a process, so one key has every hash, and the others have SHA-256.
func TestOpenSSLVerifiesPSS(t *testing.T) {
	needOpenSSL(t)
	eachPair(t, func(t *testing.T, p pair) {
		public := save(t, testkit.Must(x509.MarshalPKIXPublicKey(p.signer.Public())))
		for hash, name := range opensslNames {
			if hash != crypto.SHA256 && p.key.N.BitLen() != 2049 {
				continue
			}
			digest := digestFor(hash)
			input := save(t, digest)
			for option, length := range map[int]int{rsa.PSSSaltLengthAuto: longestSalt(p, hash), rsa.PSSSaltLengthEqualsHash: hash.Size(), 7: 7} {
				signature := testkit.Must(p.signer.Sign(rand.Reader, digest, &rsa.PSSOptions{Hash: hash, SaltLength: option}))
				out, err := openssl(t, "pkeyutl", "-verify", "-pubin", "-keyform", "DER", "-inkey", public, "-in", input, "-sigfile", save(t, signature),
					"-pkeyopt", "rsa_padding_mode:pss", "-pkeyopt", "digest:"+name, "-pkeyopt", fmt.Sprint("rsa_pss_saltlen:", length))
				if err != nil {
					t.Errorf("%v, salt option %d: %v\n%s", hash, option, err, out)
				}
			}
		}
	})
}

// crypto/rsa cannot make a signature with an empty salt, but accepts one.
func TestEmptySaltFromOpenSSL(t *testing.T) {
	needOpenSSL(t)
	p, digest, output := shortPairs()[1], digestFor(crypto.SHA256), save(t, nil)
	if out, err := openssl(t, "pkeyutl", "-sign", "-keyform", "DER", "-inkey", save(t, x509.MarshalPKCS1PrivateKey(p.key)), "-in", save(t, digest), "-out", output,
		"-pkeyopt", "rsa_padding_mode:pss", "-pkeyopt", "digest:sha256", "-pkeyopt", "rsa_pss_saltlen:0"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if err := compareVerifiers(t, p, digest, testkit.Must(os.ReadFile(output)), &rsa.PSSOptions{Hash: crypto.SHA256}); err != nil {
		t.Error(err)
	}
}

func selfSigned(s crypto.Signer, algorithm x509.SignatureAlgorithm) *x509.Certificate {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "server.test"}, SignatureAlgorithm: algorithm, IsCA: true, BasicConstraintsValid: true,
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	return testkit.Must(x509.ParseCertificate(testkit.Must(x509.CreateCertificate(rand.Reader, template, template, s.Public(), s))))
}

func TestCertificates(t *testing.T) {
	for _, algorithm := range []x509.SignatureAlgorithm{x509.SHA256WithRSA, x509.SHA512WithRSA, x509.SHA256WithRSAPSS, x509.SHA384WithRSAPSS} {
		c := selfSigned(shortPairs()[0].signer, algorithm)
		if err := c.CheckSignatureFrom(c); err != nil || c.SignatureAlgorithm != algorithm {
			t.Errorf("%v: got %v, %v", algorithm, c.SignatureAlgorithm, err)
		}
	}
}

const greeting = "greetings over TLS"

// greetOnce serves one connection.
func greetOnce(listener net.Listener) error {
	conn, err := listener.Accept()
	if err != nil {
		return err
	}
	_, err = io.WriteString(conn, greeting)
	return errors.Join(err, conn.Close())
}

func TestHandshakesWithOpenSSL(t *testing.T) {
	needOpenSSL(t)
	s := longPairs()[0].signer
	der := selfSigned(s, x509.SHA256WithRSA).Raw
	root := save(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
	config := &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: s}}}
	for _, c := range []struct{ flag, scheme, version, signature string }{
		{"-tls1_2", "rsa_pkcs1_sha256", "TLSv1.2", "RSA"},
		{"-tls1_2", "rsa_pss_rsae_sha384", "TLSv1.2", "RSA-PSS"},
		{"-tls1_3", "rsa_pss_rsae_sha256", "TLSv1.3", "RSA-PSS"},
		{"-tls1_3", "rsa_pss_rsae_sha512", "TLSv1.3", "RSA-PSS"},
	} {
		listener, served := testkit.Must(tls.Listen("tcp", "127.0.0.1:0", config)), make(chan error)
		go func() { served <- greetOnce(listener) }()
		out, err := openssl(t, "s_client", "-connect", listener.Addr().String(), c.flag, "-sigalgs", c.scheme,
			"-CAfile", root, "-verify_return_error", "-ign_eof")
		if err := errors.Join(err, listener.Close(), <-served); err != nil {
			t.Fatalf("%v: %v\n%s", c, err, out)
		}
		// Newer versions of openssl name the scheme, and older ones only its kind.
		signed := strings.Contains(out, "signature type: "+c.signature+"\n") || strings.Contains(out, "signature type: "+c.scheme)
		if !signed || !strings.Contains(out, "New, "+c.version) || !strings.Contains(out, greeting) {
			t.Errorf("%v:\n%s", c, out)
		}
	}
}
