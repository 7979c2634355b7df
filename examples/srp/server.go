package main

import (
	"crypto/subtle"
	"errors"

	"github.com/modarith/modarith/consttime"
)

var (
	errBadA        = errors.New("the client's value A is not from 1 to N-1")
	errClientProof = errors.New("the password is wrong")
)

// A server takes one login, from the user whose verifier is v.
type server struct {
	*group
	v, b, B *consttime.Nat
}

// newServer computes B = kv + g^b, from a b that is random and never used again.
func newServer(gr *group, v, b *consttime.Nat) *server {
	var B consttime.Nat
	gr.n.Mul(&B, gr.k, v)
	gr.n.Add(&B, &B, gr.power(b))
	return &server{gr, v, b, &B}
}

// accept computes S = (Av^u)^b. It returns nothing of S until the client has proved itself,
// because the server's proof would let anyone try passwords offline.
func (s *server) accept(clientValue, proof []byte) (*session, error) {
	A, ok := s.peerValue(clientValue)
	if !ok {
		return nil, errBadA
	}
	var secret consttime.Nat
	s.n.Exp(&secret, s.v, s.scrambler(A, s.B))
	s.n.Mul(&secret, A, &secret)
	s.n.Exp(&secret, &secret, s.b)
	accepted := s.newSession(A, s.B, &secret)
	if subtle.ConstantTimeCompare(proof, accepted.clientProof) != 1 {
		return nil, errClientProof
	}
	return accepted, nil
}
