package rsakey

import (
	"crypto"
	"crypto/rsa"
	"fmt"
)

// These are parts of an AlgorithmIdentifier in DER. Each arc has the tag and length of an object
// identifier, and all of it but the last number.
const (
	rsadsiArc    = "\x06\x08\x2a\x86\x48\x86\xf7\x0d\x02"     // 1.2.840.113549.2
	oiwArc       = "\x06\x05\x2b\x0e\x03\x02"                 // 1.3.14.3.2
	nistArc      = "\x06\x09\x60\x86\x48\x01\x65\x03\x04\x02" // 2.16.840.1.101.3.4.2
	isoArc       = "\x06\x06\x28\xcf\x06\x03\x00"             // 1.0.10118.3.0
	noParameters = "\x05\x00"                                 // NULL
)

// algorithms holds the contents of each hash's AlgorithmIdentifier.
var algorithms = [...]string{
	crypto.MD5:        rsadsiArc + "\x05" + noParameters,
	crypto.SHA1:       oiwArc + "\x1a" + noParameters,
	crypto.SHA256:     nistArc + "\x01" + noParameters,
	crypto.SHA384:     nistArc + "\x02" + noParameters,
	crypto.SHA512:     nistArc + "\x03" + noParameters,
	crypto.SHA224:     nistArc + "\x04" + noParameters,
	crypto.SHA512_224: nistArc + "\x05" + noParameters,
	crypto.SHA512_256: nistArc + "\x06" + noParameters,
	crypto.SHA3_224:   nistArc + "\x07" + noParameters,
	crypto.SHA3_256:   nistArc + "\x08" + noParameters,
	crypto.SHA3_384:   nistArc + "\x09" + noParameters,
	crypto.SHA3_512:   nistArc + "\x0a" + noParameters,
	crypto.RIPEMD160:  isoArc + "\x31", // as in crypto/rsa; OpenSSL uses another identifier
}

// appendHeader appends what comes before the digest in a DigestInfo. The hashes 0 and MD5SHA1 sign
// their input bare, and have no header. An error matches errHash or errDigest.
func appendHeader(b []byte, hash crypto.Hash, digest []byte) ([]byte, error) {
	switch {
	case hash == 0:
		return b, nil
	case hash == crypto.MD5SHA1:
		return b, checkDigest(hash, digest)
	case hash >= crypto.Hash(len(algorithms)) || algorithms[hash] == "":
		return nil, fmt.Errorf("%w: PKCS #1 v1.5 has no identifier for %v", errHash, hash)
	}
	// Every length is below 128, so DER gives it one byte.
	const sequence, octetString = 0x30, 0x04
	algorithm := algorithms[hash]
	b = append(b, sequence, byte(2+len(algorithm)+2+hash.Size()), sequence, byte(len(algorithm)))
	b = append(b, algorithm...)
	return append(b, octetString, byte(hash.Size())), checkDigest(hash, digest)
}

// encodePKCS1v15 returns the encoding of RFC 8017, section 9.2, in size bytes:
//
//	00 01 ff ... ff 00 header digest
func encodePKCS1v15(size int, hash crypto.Hash, digest []byte) ([]byte, error) {
	header, err := appendHeader(make([]byte, 0, 32), hash, digest)
	if err != nil {
		return nil, err
	}
	const leastPadding = 8
	padding := size - 3 - len(header) - len(digest)
	if padding < leastPadding {
		return nil, rsa.ErrMessageTooLong
	}
	encoded := append(make([]byte, 0, size), 0, 1)
	for range padding {
		encoded = append(encoded, 0xff)
	}
	encoded = append(encoded, 0)
	encoded = append(encoded, header...)
	return append(encoded, digest...), nil
}
