package main

import (
	"crypto/subtle"
	"errors"

	"github.com/modarith/modarith/consttime"
)

var (
	errBadB        = errors.New("the server's value B is not from 1 to N-1")
	errServerProof = errors.New("the server does not know the verifier")
)

// A client makes one login.
type client struct {
	*group
	a, A *consttime.Nat
}

// newClient computes A = g^a, from an a that is random and never used again.
func newClient(gr *group, a *consttime.Nat) *client { return &client{gr, a, gr.power(a)} }

// respond computes S = (B - kg^x)^(a + ux). Send the session's clientProof, and use its
// secret only once checkServer has passed.
func (c *client) respond(user, password string, salt, serverValue []byte) (*session, error) {
	B, ok := c.peerValue(serverValue)
	if !ok {
		return nil, errBadB
	}
	x := c.passwordKey(salt, user, password)
	defer x.Clear()
	var exponent consttime.Nat
	defer exponent.Clear()
	exponent.Mul(c.scrambler(c.A, B), x).Add(&exponent, c.a)
	secret := c.power(x)
	c.n.Mul(secret, c.k, secret)
	c.n.Sub(secret, B, secret)
	c.n.Exp(secret, secret, &exponent)
	return c.newSession(c.A, B, secret), nil
}

func (s *session) checkServer(proof []byte) error {
	if subtle.ConstantTimeCompare(proof, s.serverProof) != 1 {
		return errServerProof
	}
	return nil
}
