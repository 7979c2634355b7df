package main

import (
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestBothSidesAgree(t *testing.T) {
	var out strings.Builder
	err := exchange(&out)
	if keys := regexp.MustCompile(`key \w{64}`).FindAllString(out.String(), -1); err != nil || len(keys) != 2 || keys[0] != keys[1] {
		t.Errorf("error %v, output:\n%s", err, &out)
	}
	if want := testkit.Vectors(t, "groups.rfc7919")[0]; "0x"+ffdhe2048 != want.Fields[1] {
		t.Errorf("the prime is not that of %s", want.Where)
	}
}

func TestRFC5114(t *testing.T) {
	// Each group has four cases: the two public values, then the shared one twice.
	exchanges := testkit.Vectors(t, "exp.rfc5114")
	for i, r := range testkit.Vectors(t, "groups.rfc5114") {
		order, _ := new(big.Int).SetString(strings.TrimPrefix(r.Comment, "# order of g: "), 0)
		p := r.Int(1)
		g := testkit.Must(newGroup(t.Context(), p, r.Int(2), order))
		for j, c := range exchanges[4*i : 4*i+4] {
			got, err := g.publicValue(c.Int(1).Bytes())
			if j >= 2 {
				got, err = g.sharedSecret(c.Int(1).Bytes(), c.Int(0).Bytes())
			}
			testkit.Expect(t, c.Where, new(big.Int).SetBytes(got), err, c.Int(3))
		}
		for _, bad := range []*big.Int{new(big.Int), big.NewInt(1), big.NewInt(2), new(big.Int).Sub(p, big.NewInt(1)), new(big.Int).Add(p, r.Int(2))} {
			if _, err := g.sharedSecret([]byte{5}, bad.Bytes()); err == nil {
				t.Errorf("%s accepts %#x", r.Fields[0], bad)
			}
		}
	}
}
