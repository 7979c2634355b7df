package main

import (
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// makeKeys runs a script of OpenSSL and OpenSSH in a new working directory.
func makeKeys(t *testing.T, script string) {
	for _, tool := range []string{"openssl", "ssh-keygen"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" || testing.Short() || runtime.GOOS == "windows" {
			t.Skip("needs sh and", tool)
		}
	}
	t.Chdir(t.TempDir())
	if out, err := exec.CommandContext(t.Context(), "sh", "-ec", "umask 077"+script).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func write(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// checkNumbers reads each of the names from the files, and from text also as Windows saves it.
func checkNumbers(t *testing.T, files, names string, want map[string]*big.Int) {
	t.Helper()
	for _, path := range strings.Fields(files) {
		content := string(testkit.Must(os.ReadFile(path)))
		forms := []string{content}
		if crlf := strings.ReplaceAll(content, "\n", "\r\n"); !strings.HasSuffix(path, ".der") {
			forms = append(forms, "\ufeff"+crlf, testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)))
		}
		for i, form := range forms {
			write(t, "copy", form) // the name tells nothing
			for _, name := range strings.Fields(names) {
				if got := call(t, "", "gcd", "0", "@copy:"+name); got != (outcome{stdout: want[name].String()}) {
					t.Errorf("%s of %s, form %d: got %+v", name, path, i, got)
				}
			}
		}
	}
}

func TestRSAKeysInEveryFormat(t *testing.T) {
	makeKeys(t, `
		openssl genrsa -out pkcs8.pem 1024
		for form in pem der; do
			openssl rsa -in pkcs8.pem -traditional -outform $form -out pkcs1.$form
			openssl rsa -in pkcs8.pem -pubout -outform $form -out public.$form
			openssl rsa -in pkcs8.pem -RSAPublicKey_out -outform $form -out bare.$form
			openssl req -key pkcs8.pem -subj /CN=toy -x509 -outform $form -out cert.$form
			openssl req -key pkcs8.pem -subj /CN=toy -new -outform $form -out request.$form
		done
		openssl pkcs8 -topk8 -nocrypt -in pkcs8.pem -outform der -out pkcs8.der
		openssl rsa -in pkcs8.pem -text -noout >private.txt
		openssl rsa -in pkcs8.pem -text -modulus >both.txt
		openssl rsa -pubin -in public.pem -text -noout >public.txt
		openssl x509 -in cert.pem -text -noout >cert.txt
		openssl rsa -in pkcs8.pem -modulus -noout >modulus.txt
		cat cert.pem pkcs8.pem >bundle.pem
		ssh-keygen -y -f pkcs8.pem >ssh.pub
		ssh-keygen -e -f ssh.pub >rfc4716.pub
		cp pkcs8.pem ssh.key
		ssh-keygen -q -p -N "" -f ssh.key`)
	block, _ := pem.Decode(testkit.Must(os.ReadFile("pkcs8.pem")))
	key := testkit.Must(x509.ParsePKCS8PrivateKey(block.Bytes)).(*rsa.PrivateKey)
	want := map[string]*big.Int{
		"n": key.N, "e": big.NewInt(int64(key.E)), "d": key.D, "p": key.Primes[0], "q": key.Primes[1],
		"dp": key.Precomputed.Dp, "dq": key.Precomputed.Dq, "qinv": key.Precomputed.Qinv,
	}
	jwk, object, lines := `{"kty": "RSA"`, `{"comment": "toy"`, ""
	for name, x := range want {
		jwk += fmt.Sprintf(",\n%q: %q", strings.Replace(name, "qinv", "qi", 1), base64.RawURLEncoding.EncodeToString(x.Bytes()))
		object, lines = object+fmt.Sprintf(",\n%q: %v", name, x), lines+fmt.Sprintf("%s = %v\n", strings.ToUpper(name), x)
	}
	write(t, "jwk.json", jwk+"}")
	write(t, "object.json", object+"}")
	write(t, "lines.txt", lines)

	const private = "ssh.key pkcs8.pem pkcs8.der pkcs1.pem pkcs1.der private.txt both.txt bundle.pem jwk.json object.json lines.txt"
	checkNumbers(t, private, "n e d p q dp dq qinv", want)
	checkNumbers(t, "public.pem public.der bare.pem bare.der cert.pem cert.der request.pem request.der public.txt cert.txt ssh.pub rfc4716.pub", "n e", want)
	checkNumbers(t, "modulus.txt", "n", want)

	for _, path := range strings.Fields(private) {
		content := string(testkit.Must(os.ReadFile(path)))
		for _, line := range []string{
			"show F", "show --json F", "factor @F", "factor --file F", "exp --file F", "crt --file F", "exp 1 1 @F:x", "inv @F:p @F:n", "factor --max-bits 8 @F:d",
			"root --factors @F:d,1 3 2 @F:d", "exp --factors @F 3 2 7", "mul @F:d/0 1 1", "root --factors (@F:p-1)/2*2,@F:q 3 2 (@F:p-1)*@F:q",
		} {
			got := call(t, "", strings.Fields(strings.ReplaceAll(line, "F", path))...)
			if said := got.stdout + got.stderr; leaks(said, content, want) {
				t.Errorf("%s on %s tells a secret: %.300s", line, path, said)
			}
		}
		if got := call(t, "", "show", "--secrets", path); !leaks(got.stdout, content, want) || strings.Count(got.stdout, " bits ") > 8 || got.stderr != "" {
			t.Errorf("show --secrets %s: got %+v", path, got)
		}
	}
}

// leaks reports whether text has the start or the end of a secret, or of a line of the file past its public part.
func leaks(text, content string, numbers map[string]*big.Int) bool {
	var secrets []string
	for name, x := range numbers {
		if name != "n" && name != "e" {
			secrets = append(secrets, x.String(), x.Text(16), base64.RawURLEncoding.EncodeToString(x.Bytes()))
		}
	}
	if lines := strings.Fields(content); len(lines) > 20 && strings.Contains(content, "KEY") {
		secrets = append(secrets, lines[len(lines)-10:len(lines)-5]...)
	}
	return slices.ContainsFunc(secrets, func(s string) bool {
		return len(s) > 20 && (strings.Contains(text, s[:10]) || strings.Contains(text, s[len(s)-10:]))
	})
}

func TestGroupsInEveryFormat(t *testing.T) {
	makeKeys(t, `
		openssl dhparam -out dh.pem 512
		openssl dsaparam -out dsa.pem 1024
		openssl genpkey -genparam -algorithm DHX -pkeyopt dh_rfc5114:1 -out x942.pem
		openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 -out named.pem
		for group in dh x942 named; do
			openssl dhparam -in $group.pem -outform der -out $group.der
			openssl dhparam -in $group.pem -text -noout >$group.txt
		done
		openssl dsaparam -in dsa.pem -outform der -out dsa.der
		openssl dsaparam -in dsa.pem -text -noout >dsa.txt
		for group in dh dsa; do
			openssl genpkey -paramfile $group.pem -out $group.key
			openssl pkey -in $group.key -pubout -out $group.pub
			openssl asn1parse -in $group.pem | sed -n 's/.*INTEGER *://p' >$group.numbers
		done
		openssl asn1parse -in x942.pem | sed -n 's/.*INTEGER *://p' >x942.numbers
		openssl dsa -in dsa.key -out dsa.old`)
	numbers := func(group, names string) map[string]*big.Int {
		values, all := strings.Fields(string(testkit.Must(os.ReadFile(group+".numbers")))), map[string]*big.Int{}
		for i, name := range strings.Fields(names) {
			all[name], _ = new(big.Int).SetString(values[i], 16)
		}
		return all
	}
	checkNumbers(t, "dh.pem dh.der dh.txt dh.key dh.pub", "p g", numbers("dh", "p g"))
	checkNumbers(t, "dsa.pem dsa.der dsa.txt dsa.key dsa.pub dsa.old", "p q g", numbers("dsa", "p q g"))
	checkNumbers(t, "x942.pem x942.der", "p q g", numbers("x942", "p g q"))
	checkNumbers(t, "named.pem named.der named.txt", "p g", map[string]*big.Int{"p": testkit.Must(number.Parse("ffdhe2048", 2048)), "g": big.NewInt(2)})
	for _, group := range []string{"dh", "dsa"} {
		if got := call(t, "", "exp", "@"+group+".pem:g", "@"+group+".key:x", "@"+group+".pem:p"); got != call(t, "", "gcd", "0", "@"+group+".pub:y") || got.status != exitOK {
			t.Errorf("%s: the public value is not g^x: %+v", group, got)
		}
	}
}

func TestKeysThatAreRefused(t *testing.T) {
	makeKeys(t, `
		openssl genrsa -out plain.pem 1024
		openssl rsa -in plain.pem -aes128 -passout pass:word -out locked.pem
		openssl rsa -in plain.pem -aes128 -passout pass:word -traditional -out locked.old
		openssl pkcs8 -topk8 -in plain.pem -passout pass:word -outform der -out locked.der
		ssh-keygen -q -t rsa -b 1024 -a 1 -N password -f locked.ssh
		ssh-keygen -q -t ed25519 -N "" -f other.ssh
		openssl ecparam -name prime256v1 -genkey -out other.pem
		openssl ec -in other.pem -outform der -out other.der
		openssl ec -in other.pem -text -noout >other.txt
		openssl genpkey -algorithm ed25519 -out other.key`)
	for want, files := range map[string]string{
		"encrypted": "locked.pem locked.old locked.der locked.ssh", "another kind": "other.ssh other.ssh.pub other.pem other.der other.txt other.key",
	} {
		for _, path := range strings.Fields(files) {
			for _, args := range [][]string{{"isprime", "@" + path + ":n"}, {"show", path}} {
				if got := call(t, "", args...); !strings.Contains(got.stderr, want) {
					t.Errorf("%v: got %+v", args, got)
				}
			}
		}
	}
}

func TestDriveLettersAreNoSeparators(t *testing.T) {
	for text, want := range map[string]string{`C:\keys\a.pem:n`: `C:\keys\a.pem`, `C:/a.pem`: "", `keys.txt:n`: "keys.txt"} {
		if got, _ := splitPath(text); got != want {
			t.Errorf("%s: got %q", text, got)
		}
	}
	if !isDrive("C:", "key.pem", "windows") || isDrive("k:", "n", "linux") {
		t.Error("a path relative to a drive is one only on Windows")
	}
}
