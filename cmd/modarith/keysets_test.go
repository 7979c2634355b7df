package main

import (
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
)

func readText(path string) string { return string(testkit.Must(os.ReadFile(path))) }

func readDER(path string) []byte {
	block, _ := pem.Decode([]byte(readText(path)))
	return block.Bytes
}

func readBase64(path string) string { return base64.StdEncoding.EncodeToString(readDER(path)) }

func readRSA(path string) *rsa.PrivateKey {
	return testkit.Must(x509.ParsePKCS8PrivateKey(readDER(path))).(*rsa.PrivateKey)
}

func TestPastedAndBundledKeys(t *testing.T) {
	makeKeys(t, `
		openssl genrsa -out key.pem 1024
		openssl pkey -in key.pem -pubout -out public.pem
		openssl req -x509 -key key.pem -subj /CN=toy -out cert.pem
		openssl req -x509 -newkey rsa:1024 -nodes -keyout other.key -subj /CN=other -out other.pem
		openssl crl2pkcs7 -nocrl -certfile cert.pem -out p7b.pem
		openssl crl2pkcs7 -nocrl -certfile cert.pem -outform der -out p7b.der
		echo hello | openssl cms -sign -signer cert.pem -inkey key.pem -stream -nodetach -outform der -out streamed.der
		openssl pkcs12 -export -in cert.pem -inkey key.pem -keypbe NONE -certpbe NONE -passout pass: -out p12.der
		openssl pkey -in key.pem -aes128 -passout pass:word | cat - cert.pem >locked.pem
		openssl spkac -key key.pem -out spkac.txt
		openssl genpkey -algorithm RSA-PSS -pkeyopt rsa_keygen_bits:1024 -out pss.key
		openssl rsa -in pss.key -traditional -out pss.pem
		openssl rsa -in pss.key -modulus -noout >pss.txt`)
	key, public, text := readRSA("key.pem"), readBase64("public.pem"), readText("key.pem")
	lines := strings.Split(readText("public.pem"), "\n")
	lines = lines[1 : len(lines)-2]
	files := "p7b.pem p7b.der streamed.der p12.der locked.pem spkac.txt"
	for i, content := range []string{
		public, strings.Join(lines, "\n"), strings.Join(lines, " ") + "\nand some words", readBase64("cert.pem"), readBase64("p7b.pem"),
		"KEY=" + public, `export KEY="` + readBase64("key.pem") + `"`, "ssh-rsa " + public + " me@example.com",
		`key = "` + strings.Join(lines, "\" +\n  \"") + `";`, base64.RawURLEncoding.EncodeToString(readDER("key.pem")),
		"tls.key: " + base64.StdEncoding.EncodeToString([]byte(text)), hex.EncodeToString(readDER("public.pem")),
		strings.ReplaceAll(text, "\n", `\r\n`), strings.ReplaceAll(text, "\n", `\\n`), strings.ReplaceAll(text, "\n", "\\n\" +\n  \""),
		fmt.Sprintf(`{"key": %q}`, public), fmt.Sprintf(`{"key": %q}`, strings.ReplaceAll(text, "\n", `\n`)),
		fmt.Sprintf(`{"kty": "RSA", "x5c": [%q, %q]}`, readBase64("cert.pem"), readBase64("other.pem")),
		fmt.Sprintf("<RSAKeyValue><Modulus>%s</Modulus><Exponent>AQAB</Exponent></RSAKeyValue>", base64.StdEncoding.EncodeToString(key.N.Bytes())),
	} {
		path := "pasted" + strconv.Itoa(i)
		write(t, path, content)
		files += " " + path
	}
	checkNumbers(t, files, "n e", map[string]*big.Int{"n": key.N, "e": big.NewInt(65537)})

	n, _ := new(big.Int).SetString(strings.TrimSpace(strings.TrimPrefix(readText("pss.txt"), "Modulus=")), 16)
	checkNumbers(t, "pss.pem", "n", map[string]*big.Int{"n": n})

	write(t, "cut", strings.Join(lines[:len(lines)-1], "\n"))
	if got := call(t, "", "show", "cut"); !strings.Contains(got.stderr, "cut short") {
		t.Errorf("base64 without its last line: got %+v", got)
	}
}

func TestEachKeyOfASetHasAName(t *testing.T) {
	makeKeys(t, `
		openssl req -x509 -newkey rsa:1024 -nodes -keyout a.key -subj /CN=a -out a.pem
		openssl req -x509 -newkey rsa:1024 -nodes -keyout b.key -subj /CN=b -out b.pem
		openssl ecparam -name prime256v1 -genkey -out leaf.key
		openssl req -new -key leaf.key -subj /CN=leaf | openssl x509 -req -CA a.pem -CAkey a.key -set_serial 1 -out leaf.pem
		cat leaf.pem a.pem >chain.pem
		cat a.pem leaf.pem >reversed.pem
		cat b.pem leaf.pem >first.pem
		cat a.pem b.pem >two.pem
		cat a.key b.key >two.key
		openssl crl2pkcs7 -nocrl -certfile chain.pem -outform der -out chain.p7b
		for name in a b; do
			openssl pkey -in $name.key -text_pub -noout >>two.txt
			openssl pkey -in $name.key -text_pub -pubout >>both.txt
			ssh-keygen -y -f $name.key >>two.ssh
		done`)
	a, b := readRSA("a.key").N, readRSA("b.key").N
	jwk := func(n *big.Int) string {
		return fmt.Sprintf(`{"kty": "RSA", "n": %q, "e": "AQAB"}`, base64.RawURLEncoding.EncodeToString(n.Bytes()))
	}
	write(t, "set.json", `{"keys": [`+jwk(a)+","+jwk(b)+"]}")
	write(t, "array.json", `[{"kty": "EC"},`+jwk(a)+","+jwk(b)+"]")
	write(t, "issued.json", fmt.Sprintf(`{"ca": %q, "leaf": %q}`, readText("a.pem"), readText("leaf.pem")))
	if got := call(t, "", "gcd", "0", "@two.key:n"); !strings.Contains(got.stderr, "given twice") {
		t.Errorf("n of two private keys: got %+v", got)
	}
	if got := call(t, "", "show", "two.key"); strings.Count(got.stdout, "(secret;") != 12 || !strings.Contains(got.stdout, "1.qinv") {
		t.Errorf("show of two private keys: got %+v", got)
	}
	two := map[string]*big.Int{"0.n": a, "1.n": b}
	for path, moduli := range map[string]map[string]*big.Int{
		"chain.pem": {"1.n": a}, "chain.p7b": {"1.n": a}, "reversed.pem": {"0.n": a}, "first.pem": {"n": b}, "issued.json": {"ca.n": a},
		"two.pem": two, "two.txt": two, "both.txt": two, "two.ssh": two,
		"set.json": {"keys.0.n": a, "keys.1.n": b}, "array.json": {"1.n": a, "2.n": b},
	} {
		var listing struct{ Result []shown }
		got := call(t, "", "show", "--json", path)
		if err := json.Unmarshal([]byte(got.stdout), &listing); err != nil || len(listing.Result) != 2*len(moduli) {
			t.Errorf("show %s: got %+v", path, got)
		}
		for _, row := range listing.Result {
			want := "65537"
			if n := moduli[row.Name]; n != nil {
				want = n.String()
			}
			if got := call(t, "", "gcd", "0", "(@"+path+":"+row.Name+"+0)"); got.stdout != want || row.Value != want {
				t.Errorf("%s: show lists %+v, and that name gives %+v", path, row, got)
			}
		}
		got = call(t, "", "gcd", "0", "@"+path+":n")
		for name := range moduli {
			if name != "n" && (got.status != exitFailed || !strings.Contains(got.stderr, name)) {
				t.Errorf("%s: n must be an error that offers %s, but gives %+v", path, name, got)
			}
		}
	}
}

func TestSoundFilesWithNoKey(t *testing.T) {
	makeKeys(t, `
		echo hello >message
		openssl ts -query -data message -out query.der
		openssl ecparam -name prime256v1 -param_enc explicit -outform der -out curve.der
		openssl crl2pkcs7 -nocrl -out empty.p7b
		ssh-keygen -q -t ed25519 -N "" -f signer
		ssh-keygen -q -Y sign -f signer -n file message`)
	for _, path := range strings.Fields("query.der curve.der empty.p7b message.sig") {
		if got := call(t, "", "show", path); !strings.Contains(got.stderr, "no key in it") {
			t.Errorf("%s: got %+v", path, got)
		}
	}
}
