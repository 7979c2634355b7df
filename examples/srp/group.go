package main

import (
	"encoding/hex"
	"hash"

	"github.com/modarith/modarith/consttime"
)

// prime2048 is from appendix A of RFC 5054. Its generator is 2.
const prime2048 = "" +
	"ac6bdb41324a9a9bf166de5e1389582faf72b6651987ee07fc3192943db56050" +
	"a37329cbb4a099ed8193e0757767a13dd52312ab4b03310dcd7f48a9da04fd50" +
	"e8083969edb767b0cf6095179a163ab3661a05fbd5faaae82918a9962f0b93b8" +
	"55f97993ec975eeaa80d740adbf4ff747359d041d5c33ea71d281e446b14773b" +
	"ca97b43a23fb801676bd207a436c6481f1d2b9078717461a5b9d32e688f87748" +
	"544523b524b0d57d5ea77a2775d2ecfa032cfbdbf52fb3786160279004e57ae6" +
	"af874e7303ce53299ccc041c7bc308d82a5698f3a8d0c38271ae35f8e9dbfbb6" +
	"94b5c803d89f7ae435de236d525f54759b65e372fcd68ef20fa7111f9e4aff73"

// A group is what both sides agree on beforehand. Every result modulo N has the length of N,
// so its Bytes are already padded as the RFC asks.
type group struct {
	n       *consttime.Modulus
	g, k    *consttime.Nat
	newHash func() hash.Hash
}

func newGroup(primeHex string, generator uint64, newHash func() hash.Hash) (*group, error) {
	prime, err := hex.DecodeString(primeHex)
	if err != nil {
		return nil, err
	}
	n, err := consttime.NewModulus(number(prime))
	if err != nil {
		return nil, err
	}
	gr := &group{n: n, g: new(consttime.Nat).SetUint64(generator), newHash: newHash}
	n.Reduce(gr.g, gr.g)
	gr.k = number(gr.hash(prime, gr.g.Bytes()))
	return gr, nil
}

func number(b []byte) *consttime.Nat { return new(consttime.Nat).SetBytes(b) }

func (gr *group) hash(parts ...[]byte) []byte {
	h := gr.newHash()
	for _, part := range parts {
		h.Write(part)
	}
	return h.Sum(nil)
}

// power returns g^e mod N.
func (gr *group) power(e *consttime.Nat) *consttime.Nat {
	var z consttime.Nat
	gr.n.Exp(&z, gr.g, e)
	return &z
}

// passwordKey returns x. The server stores only the salt and the verifier, v = g^x.
func (gr *group) passwordKey(salt []byte, user, password string) *consttime.Nat {
	return number(gr.hash(salt, gr.hash([]byte(user), []byte(":"), []byte(password))))
}

// peerValue reads A or B, and reports whether it is from 1 to N-1. That rules out all that
// are 0 mod N: with such an A the shared secret is 0, whatever the password.
func (gr *group) peerValue(b []byte) (*consttime.Nat, bool) {
	var z consttime.Nat
	inRange := gr.n.SetBytes(&z, b)
	return &z, (inRange & z.IsZero().Not()).BoolVarTime()
}

// scrambler returns u.
func (gr *group) scrambler(clientPublic, serverPublic *consttime.Nat) *consttime.Nat {
	return number(gr.hash(clientPublic.Bytes(), serverPublic.Bytes()))
}

// A session is one side's view of a login. The other side has the same if the password was right.
type session struct {
	secret                   *consttime.Nat // S, the RFC's premaster secret
	clientProof, serverProof []byte
}

func (gr *group) newSession(clientPublic, serverPublic, secret *consttime.Nat) *session {
	clientProof := gr.hash(clientPublic.Bytes(), serverPublic.Bytes(), secret.Bytes())
	return &session{secret, clientProof, gr.hash(clientPublic.Bytes(), clientProof, secret.Bytes())}
}
