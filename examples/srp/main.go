// Command srp is a password login by SRP-6a, with the formulas and the letters of RFC 5054.
// All arithmetic on secrets is in package consttime.
//
// It is for learning. The RFC leaves the two proofs to TLS, so here they are plain hashes, and
// a real service would also stretch the password with a slow hash and limit the tries.
package main

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"log"
	"os"
)

// secretSize is the size of a and b in bytes: the 256 bits that the RFC asks for.
const secretSize = 32

func randomBytes(size int) []byte {
	b := make([]byte, size)
	rand.Read(b)
	return b
}

// login registers a user with one password, and logs in with the one that is typed.
func login(out io.Writer, user, registered, typed string) error {
	gr, err := newGroup(prime2048, 2, sha256.New)
	if err != nil {
		return err
	}
	salt := randomBytes(16)
	verifier := gr.power(gr.passwordKey(salt, user, registered))

	s := newServer(gr, verifier, number(randomBytes(secretSize)))
	c := newClient(gr, number(randomBytes(secretSize)))
	atClient, err := c.respond(user, typed, salt, s.B.Bytes())
	if err != nil {
		return err
	}
	atServer, err := s.accept(c.A.Bytes(), atClient.clientProof)
	if err != nil {
		return err
	}
	if err := atClient.checkServer(atServer.serverProof); err != nil {
		return err
	}
	fmt.Fprintf(out, "the server sends %x... and derives the key %x\n", s.B.Bytes()[:8], gr.hash(atServer.secret.Bytes()))
	fmt.Fprintf(out, "the client sends %x... and derives the key %x\n", c.A.Bytes()[:8], gr.hash(atClient.secret.Bytes()))
	return nil
}

func main() {
	if err := login(os.Stdout, "alice", "password123", "password123"); err != nil {
		log.Fatal(err)
	}
}
