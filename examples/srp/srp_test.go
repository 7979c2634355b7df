package main

import (
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"io"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// The values of RFC 5054, appendix B, which uses SHA-1 and the 1024-bit group of appendix A.
const (
	rfcUser, rfcPassword = "alice", "password123"

	rfcSalt         = "beb25379d1a8581eb5a727673a2441ee"
	rfcK            = "7556aa045aef2cdd07abaf0f665c3e818913186f"
	rfcX            = "94b7555aabe9127cc58ccf4993db6cf84d16c124"
	rfcU            = "ce38b9593487da98554ed47d70a7ae5f462ef019"
	rfcClientSecret = "60975527035cf2ad1989806f0407210bc81edc04e2762a56afd529ddda2d4393"
	rfcServerSecret = "e487cb59d31ac550471e81f00f6928e01dda08e974a004f49e61f5d105284d20"

	rfcN = "" +
		"eeaf0ab9adb38dd69c33f80afa8fc5e86072618775ff3c0b9ea2314c9c256576" +
		"d674df7496ea81d3383b4813d692c6e0e0d5d8e250b98be48e495c1d6089dad1" +
		"5dc7d7b46154d6b6ce8ef4ad69b15d4982559b297bcf1885c529f566660e57ec" +
		"68edbc3c05726cc02fd4cbf4976eaa9afd5138fe8376435b9fc61d2fc0eb06e3"

	rfcV = "" +
		"7e273de8696ffc4f4e337d05b4b375beb0dde1569e8fa00a9886d8129bada1f1" +
		"822223ca1a605b530e379ba4729fdc59f105b4787e5186f5c671085a1447b52a" +
		"48cf1970b4fb6f8400bbf4cebfbb168152e08ab5ea53d15c1aff87b2b9da6e04" +
		"e058ad51cc72bfc9033b564e26480d78e955a5e29e7ab245db2be315e2099afb"

	rfcA = "" +
		"61d5e490f6f1b79547b0704c436f523dd0e560f0c64115bb72557ec44352e890" +
		"3211c04692272d8b2d1a5358a2cf1b6e0bfcf99f921530ec8e39356179eae45e" +
		"42ba92aeaced825171e1e8b9af6d9c03e1327f44be087ef06530e69f66615261" +
		"eef54073ca11cf5858f0edfdfe15efeab349ef5d76988a3672fac47b0769447b"

	rfcB = "" +
		"bd0c61512c692c0cb6d041fa01bb152d4916a1e77af46ae105393011baf38964" +
		"dc46a0670dd125b95a981652236f99d9b681cbf87837ec996c6da04453728610" +
		"d0c6ddb58b318885d7d82c7f8deb75ce7bd4fbaa37089e6f9c6059f388838e7a" +
		"00030b331eb76840910440b1b27aaeaeeb4012b7d7665238a8e3fb004b117b58"

	rfcS = "" +
		"b0dc82babcf30674ae450c0287745e7990a3381f63b387aaf271a10d233861e3" +
		"59b48220f7c4693c9ae12b0a6f67809f0876e2d013800d6c41bb59b6d5979b5c" +
		"00a172b4a2a5903a0bdcaf8a709585eb2afafa8f3499b200210dcc1f10eb3394" +
		"3cd67fc88a2f39a4be5bec4ec0a3212dc346d7e474b29ede8a469ffeca686e5a"
)

func unhex(text string) []byte { return testkit.Must(hex.DecodeString(text)) }

func rfcParties() (*client, *server) {
	gr := testkit.Must(newGroup(rfcN, 2, sha1.New))
	v := gr.power(gr.passwordKey(unhex(rfcSalt), rfcUser, rfcPassword))
	return newClient(gr, number(unhex(rfcClientSecret))), newServer(gr, v, number(unhex(rfcServerSecret)))
}

func TestRFC5054(t *testing.T) {
	c, s := rfcParties()
	atClient := testkit.Must(c.respond(rfcUser, rfcPassword, unhex(rfcSalt), unhex(rfcB)))
	atServer := testkit.Must(s.accept(unhex(rfcA), atClient.clientProof))
	for _, value := range []struct {
		name string
		got  *consttime.Nat
		want string
	}{
		{"k", c.k, rfcK},
		{"x", c.passwordKey(unhex(rfcSalt), rfcUser, rfcPassword), rfcX},
		{"v", s.v, rfcV},
		{"A", c.A, rfcA},
		{"B", s.B, rfcB},
		{"u", c.scrambler(c.A, s.B), rfcU},
		{"the client's S", atClient.secret, rfcS},
		{"the server's S", atServer.secret, rfcS},
	} {
		if got := hex.EncodeToString(value.got.Bytes()); got != value.want {
			t.Errorf("%s is %s, want %s", value.name, got, value.want)
		}
	}
}

func TestLogin(t *testing.T) {
	var out strings.Builder
	err := login(&out, rfcUser, rfcPassword, rfcPassword)
	if keys := regexp.MustCompile(`key \w{64}`).FindAllString(out.String(), -1); err != nil || len(keys) != 2 || keys[0] != keys[1] {
		t.Errorf("error %v, output:\n%s", err, &out)
	}
	if n := new(big.Int).SetBytes(unhex(prime2048)); !n.ProbablyPrime(0) || !n.Rsh(n, 1).ProbablyPrime(0) {
		t.Error("N is not a safe prime")
	}
}

func TestWrongProofsAreRefused(t *testing.T) {
	if err := login(io.Discard, rfcUser, rfcPassword, "password124"); !errors.Is(err, errClientProof) {
		t.Errorf("a wrong password gives error %v", err)
	}
	c, _ := rfcParties()
	atClient := testkit.Must(c.respond(rfcUser, rfcPassword, unhex(rfcSalt), unhex(rfcB)))
	for _, proof := range [][]byte{nil, atClient.clientProof} {
		if err := atClient.checkServer(proof); !errors.Is(err, errServerProof) {
			t.Errorf("the server's proof %x gives error %v", proof, err)
		}
	}
}

func TestMultiplesOfNAreRefused(t *testing.T) {
	c, s := rfcParties()
	n := new(big.Int).SetBytes(unhex(rfcN))
	for _, bad := range [][]byte{nil, {0}, make([]byte, 128), n.Bytes(), new(big.Int).Lsh(n, 1).Bytes(), new(big.Int).Mul(n, n).Bytes()} {
		if got, err := s.accept(bad, nil); got != nil || !errors.Is(err, errBadA) {
			t.Errorf("A = %x gives error %v", bad, err)
		}
		if got, err := c.respond(rfcUser, rfcPassword, unhex(rfcSalt), bad); got != nil || !errors.Is(err, errBadB) {
			t.Errorf("B = %x gives error %v", bad, err)
		}
	}
}
