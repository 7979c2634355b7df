package rsakey

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/subtle"
	"encoding/binary"
	"fmt"
	"hash"
	"io"
)

// A pss is the encoding of RFC 8017, section 9.1, for one hash and one length of modulus. It
// serves one goroutine. An encoding is kept in as many bytes as the modulus has:
//
//	00 ... 00 01 salt   seed   bc
//	\---- block ----/
//
// The seed is a hash of the digest and the salt. The block is then masked with bytes that are
// drawn from the seed. The mask spares the modulus's top bit and all above it, so those stay 0,
// and the encoding is below the modulus.
type pss struct {
	hash        hash.Hash
	size        int // of the modulus, in bytes
	spared      int // how many leading bits are not masked, from 1 to 8
	seedAt      int // which is also the length of the block
	longestSalt int // negative if the modulus is too short for the hash
}

func newPSS(modulusBits int, h crypto.Hash) (pss, error) {
	if !h.Available() {
		return pss{}, fmt.Errorf("%w: PSS must compute %v, which is not linked into the program", errHash, h)
	}
	p := pss{hash: h.New(), size: (modulusBits + 7) / 8}
	p.spared = 8*p.size - (modulusBits - 1)
	p.seedAt = p.size - 1 - p.hash.Size()
	p.longestSalt = p.seedAt - 1 - p.spared/8 // a byte that is spared whole cannot hold the 01
	return p, nil
}

// unmasked returns the encoding before its block is masked. The salt must fit.
func (p *pss) unmasked(digest, salt []byte) []byte {
	encoded := make([]byte, p.size)
	p.hash.Reset()
	p.hash.Write(encoded[:8]) // the seed's input starts with eight zeros
	p.hash.Write(digest)
	p.hash.Write(salt)
	copy(encoded[p.seedAt:], p.hash.Sum(encoded[p.seedAt:p.seedAt]))
	saltAt := p.seedAt - len(salt)
	encoded[saltAt-1] = 1
	copy(encoded[saltAt:], salt)
	encoded[p.size-1] = 0xbc
	return encoded
}

// toggleMask masks the block of encoded, or unmasks it. The mask is MGF1 of the seed: the hashes
// of the seed followed by 0, 1, 2 and so on.
func (p *pss) toggleMask(encoded []byte) {
	block, seed := encoded[p.spared/8:p.seedAt], encoded[p.seedAt:p.size-1]
	scratch := make([]byte, 4+len(seed))
	counter, mask := scratch[:4], scratch[4:]
	for i := uint32(0); len(block) > 0; i++ {
		binary.BigEndian.PutUint32(counter, i)
		p.hash.Reset()
		p.hash.Write(seed)
		p.hash.Write(counter)
		mask = p.hash.Sum(mask[:0])
		if i == 0 {
			mask[0] &= 0xff >> (p.spared % 8)
		}
		block = block[subtle.XORBytes(block, block, mask):]
	}
}

// matches reports whether encoded is an encoding of digest, with a salt of that length, which must
// fit, or of any length for rsa.PSSSaltLengthAuto. It overwrites encoded.
//
// Only the salt is read out of encoded. The rest is built anew and compared whole, so there is no
// byte of padding whose check could be forgotten.
func (p *pss) matches(encoded, digest []byte, saltLength int) bool {
	p.toggleMask(encoded)
	block := encoded[:p.seedAt]
	if saltLength == rsa.PSSSaltLengthAuto {
		saltLength = len(bytes.TrimLeft(block, "\x00")) - 1
		if saltLength < 0 || saltLength > p.longestSalt {
			return false
		}
	}
	return bytes.Equal(encoded, p.unmasked(digest, block[len(block)-saltLength:]))
}

// saltLengthOf returns the length that opts asks for, which is positive or rsa.PSSSaltLengthAuto.
func saltLengthOf(opts *rsa.PSSOptions, h crypto.Hash) (int, error) {
	switch {
	case opts == nil:
		return rsa.PSSSaltLengthAuto, nil
	case opts.SaltLength == rsa.PSSSaltLengthEqualsHash:
		return h.Size(), nil
	case opts.SaltLength < 0:
		return 0, errSaltLength
	}
	return opts.SaltLength, nil
}

// encodePSS returns an encoding of digest. It reads the salt from random, and nothing else.
func encodePSS(modulusBits int, random io.Reader, digest []byte, opts *rsa.PSSOptions) ([]byte, error) {
	p, err := newPSS(modulusBits, opts.Hash)
	if err != nil {
		return nil, err
	}
	saltLength, err := saltLengthOf(opts, opts.Hash)
	if err != nil {
		return nil, err
	}
	if err := checkDigest(opts.Hash, digest); err != nil {
		return nil, err
	}
	if saltLength > p.longestSalt {
		return nil, rsa.ErrMessageTooLong
	}
	if saltLength == rsa.PSSSaltLengthAuto {
		saltLength = p.longestSalt
	}
	if random == nil && saltLength > 0 {
		return nil, errNilRandom
	}
	salt := make([]byte, saltLength)
	if _, err := io.ReadFull(random, salt); err != nil {
		return nil, err
	}
	encoded := p.unmasked(digest, salt)
	p.toggleMask(encoded)
	return encoded, nil
}
