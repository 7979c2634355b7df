package main

import (
	"bytes"
	"math/big"
	"testing"

	logs "github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// An eavesdropper who sees both public values derives the key, if the group or a secret is too small.
func TestWeakExchangesAreBroken(t *testing.T) {
	standard, _ := new(big.Int).SetString(ffdhe2048, 16)
	for flaw, c := range map[string]struct {
		p      *big.Int
		secret []byte
	}{
		"a group of 40 bits":  {big.NewInt(1<<40 - 437), []byte("thirty-two bytes are not enough!")},
		"a secret of 24 bits": {standard, []byte("pin")},
	} {
		base := big.NewInt(4)
		g, other := testkit.Must(newGroup(t.Context(), c.p, base, new(big.Int).Rsh(c.p, 1))), bytes.Repeat([]byte{0xa7}, secretSize)
		public, otherPublic := testkit.Must(g.publicValue(c.secret)), testkit.Must(g.publicValue(other))

		found, err := logs.LogBelow(t.Context(), base, new(big.Int).SetBytes(public), c.p, new(big.Int).Lsh(big.NewInt(1), uint(8*len(c.secret))))
		if err != nil || !bytes.Equal(testkit.Must(g.sharedSecret(found.Bytes(), otherPublic)), testkit.Must(g.sharedSecret(other, public))) {
			t.Errorf("%s: found %v, error %v", flaw, found, err)
		}
	}
}
