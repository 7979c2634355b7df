// Command dh is a Diffie-Hellman exchange in the group ffdhe2048 of RFC 7919.
//
// Like textbook RSA it is for learning: nothing here proves who the peer is.
package main

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"

	"github.com/modarith/modarith/modexp"
)

const ffdhe2048 = "" +
	"ffffffffffffffffadf85458a2bb4a9aafdc5620273d3cf1d8b9c583ce2d3695" +
	"a9e13641146433fbcc939dce249b3ef97d2fe363630c75d8f681b202aec4617a" +
	"d3df1ed5d5fd65612433f51f5f066ed0856365553ded1af3b557135e7f57c935" +
	"984f0c70e0e68b77e2a689daf3efe8721df158a136ade73530acca4f483a797a" +
	"bc0ab182b324fb61d108a94bb2c8e3fbb96adab760d7f4681d4f42a3de394df4" +
	"ae56ede76372bb190b07a7c8ee0a6d709e02fce1cdf7e2ecc03404cd28342f61" +
	"9172fe9ce98583ff8e4f1232eef28183c3fe3b1b4c6fad733bb5fcbc2ec22005" +
	"c58ef1837d1683b2c6f34a26c1b2effa886b423861285c97ffffffffffffffff"

// secretSize is in bytes: over twice the group's strength.
const secretSize = 32

// A group is the powers of a generator, whose order is prime, modulo a prime.
type group struct {
	p         *modexp.Modulus
	order     *big.Int
	generator *modexp.FixedBase
}

func newGroup(ctx context.Context, p, g, order *big.Int) (*group, error) {
	m, err := modexp.New(p)
	if err != nil {
		return nil, err
	}
	generator, err := m.NewFixedBase(ctx, g, 8*secretSize, modexp.DefaultBudget)
	return &group{m, order, generator}, err
}

// publicValue returns g^secret, from the table.
func (g *group) publicValue(secret []byte) ([]byte, error) {
	public := make([]byte, g.p.Size())
	return public, g.generator.ExpConstTime(public, secret)
}

// sharedSecret returns peer^secret. It refuses a value outside the group, whose
// powers would tell the peer bits of the secret.
func (g *group) sharedSecret(secret, peer []byte) ([]byte, error) {
	y, one := new(big.Int).SetBytes(peer), big.NewInt(1)
	if y.Cmp(one) <= 0 || y.Cmp(g.p.Value()) >= 0 || g.p.Exp(y, y, g.order) != nil || y.Cmp(one) != 0 {
		return nil, errors.New("the peer's value is not in the group")
	}
	shared := make([]byte, g.p.Size())
	return shared, g.p.ExpConstTime(shared, peer, secret)
}

func exchange(out io.Writer) error {
	p, _ := new(big.Int).SetString(ffdhe2048, 16)
	g, err := newGroup(context.Background(), p, big.NewInt(2), new(big.Int).Rsh(p, 1))
	if err != nil {
		return err
	}
	var secrets, publics [2][]byte
	for i := range secrets {
		secrets[i] = make([]byte, secretSize)
		rand.Read(secrets[i])
		if publics[i], err = g.publicValue(secrets[i]); err != nil {
			return err
		}
	}
	for i, name := range []string{"one side", "the other"} {
		shared, err := g.sharedSecret(secrets[i], publics[1-i])
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%-9s sends %x... and derives the key %x\n", name, publics[i][:8], sha256.Sum256(shared))
	}
	return nil
}

func main() {
	if err := exchange(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
