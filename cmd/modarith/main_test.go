package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
)

type outcome struct {
	stdout, stderr string
	status         int
}

func call(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), append([]string{"modarith"}, args...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{strings.TrimSuffix(stdout.String(), "\n"), stderr.String(), status}
}

func TestKnownAnswers(t *testing.T) { checkCommands(t, testkit.Commands()) }

func TestHardCases(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes under an emulator")
	}
	checkCommands(t, testkit.HardCommands())
}

func checkCommands(t *testing.T, rows []testkit.Row) {
	for _, r := range rows {
		arrow := slices.Index(r.Fields, "=>")
		args, want := r.Fields[:arrow:arrow], strings.Join(r.Fields[arrow+1:], " ")
		if strings.HasPrefix(want, "0x") {
			args = append(args, "--hex")
		}
		variants := [][]string{nil}
		if slices.Contains([]string{"exp", "mul", "inv"}, args[0]) {
			variants = append(variants, []string{"--const-time"}, []string{"--path", "generic"})
		}
		for _, flags := range variants {
			got := call(t, "", slices.Concat(args, flags)...)
			if failed := want == "error"; got.stdout != want || (got.status == exitFailed) != failed || (got.stderr != "") != failed {
				t.Errorf("%s %v: got %+v", r.Where, flags, got)
			}
		}
	}
}

func TestVectorsAsFiles(t *testing.T) {
	for _, path := range []fastpath.Path{fastpath.Auto, fastpath.IFMA} {
		var input, want []string
		for _, r := range testkit.Vectors(t, "exp.rfc5114") {
			input, want = append(input, strings.Join(r.Fields[:3], " ")), append(want, r.Fields[3])
		}
		got := call(t, strings.Join(input, "\n"), "exp", "--hex", "--path", path.String())
		if (got.stdout == strings.Join(want, "\n")) != path.Available() {
			t.Errorf("%v: got %+v", path, got)
		}
	}
	for _, r := range testkit.Vectors(t, "evm.geth-eip2565") {
		if got := call(t, r.Fields[0], "evm", "--fork", "berlin", "--hex"); got.stdout != r.Fields[1]+" "+r.Fields[2] {
			t.Errorf("%s: got %+v", r.Where, got)
		}
	}
}

func TestCommands(t *testing.T) {
	wrapped := filepath.Join(t.TempDir(), "n.txt")
	if err := os.WriteFile(wrapped, []byte("0x00:03:\r\n    e8\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		line, stdin, stdout, stderr string
		status                      int
	}{
		{"exp 2 10 @" + wrapped, "", "24", "", exitOK},
		{"exp --file " + wrapped, "", "error\nerror", "line 2:", exitFailed},
		{"exp", "2 10 @" + wrapped, "error", "only on the command line", exitFailed},
		{"exp", "2 10 1000\n\n2 -1 10\nx 1 1\n3 3 5", "24\nerror\nerror\n2", "line 3: no inverse: the gcd with the modulus is 2", exitFailed},
		{"exp --json", "2 10 1000\n2 1 0", `{"result":"24"}` + "\n" + `{"error":"modulus must be positive, but is zero"}`, "line 2", exitFailed},
		{"exp --factors 2^3*5,7 3 1e100 280", "", "81", "", exitOK},
		{"exp --factors 4,3 3 5 12", "", "error", "factor 4 is not prime", exitFailed},
		{"exp", "2 " + strings.Repeat("9", 30000) + " 1000", "688", "", exitOK},
		{"exp -bn254-fr 3 7", "", "1", "", exitOK},
		{"exp --timeout 1s", "2 3 7\n3 2^16000000 ffdhe8192", "1\nerror", "line 2: timed out", exitFailed},
		{"phi --timeout -1s 7", "", "", "must be positive", exitUsage},
		{"exp --path word 2 3 2^64", "", "error", "word needs a modulus below 2^64", exitFailed},
		{"exp 2 3 2^65536", "", "error", "--max-bits raises it", exitFailed},
		{"exp --max-bits 65537 2 3 2^65536", "", "8", "", exitOK},
		{"exp 2 9^9^9^9 7", "", "error", "over the limit", exitFailed},
		{"mul --const-time --path big 2 3 7", "", "error", "not constant time", exitFailed},
		{"factor --json 12", "", `{"result":["2","2","3"]}`, "", exitOK},
		{"factor -- 10^38-1 -15", "", "3 3 11 909090909090909091 1111111111111111111\n-1 3 5", "", exitOK},
		{"isprime 2^256-2^32 -977", "", "", "one number with spaces", exitUsage},
		{"factor 1", "", "", "", exitOK},
		{"factor --timeout 50ms 12*bn254-fr*secp256k1-p", "", "error", "timed out: found the factors [2 2 3]", exitFailed},
		{"isprime --json", "n\n7\n", `{"result":true}`, "", exitOK},
		{"order 2 7", "", "3", "", exitOK},
		{"primroot 8", "", "error", "no root", exitFailed},
		{"sqrt 2 15", "", "error", `not prime; "modarith root 2 A MOD"`, exitFailed},
		{"root --all 2 1 24", "", "1 5 7 11 13 17 19 23", "", exitOK},
		{"root --all --limit 3 --json 2 1 24", "", `{"result":["1","5","7"]}`, "more than these 3 roots", exitOK},
		{"root --factors bn254-fr,bn254-fp 65537 65 bn254-fr*bn254-fp --timeout 1ns", "", "error", "timed out", exitFailed},
		{"root --all --limit 1 --factors bn254-fr,bn254-fp 2 4 bn254-fr*bn254-fp", "", "2", "more than these", exitOK},
		{"root --factors 61,59 17 2790 3233", "", "error", "product of the factors", exitFailed},
		{"root --limit 3 2 1 24", "", "", "needs --all", exitUsage},
		{"root", "n,e,c\n3233,17,2790", "65", "", exitOK},
		{"dlog --factors 61,53 65 2790 3233", "", "17", "", exitOK},
		{"dlog --below 17 65 2790 3233", "", "error", "no logarithm below the bound", exitFailed},
		{"dlog --below 0 2 3 5", "", "", "must be positive", exitUsage},
		{"recur -1 1000 1 2 0 1", "", "error", "last coefficient, which has no inverse", exitFailed},
		{"crt 3 4 5 6", "", "11", "", exitOK},
		{"tetrate 2 3 100", "", "16", "", exitOK},
		{"genprime --safe 4", "", "11", "", exitOK},
		{"recur 10 1000 1 1 1 0 0 1", "", "81", "", exitOK},
		{"matpow 10 1000", "1 1\n1 0\n", "89 55\n55 34", "", exitOK},
		{"matpow 2 7", "1 1\n1 x\n", "error", "line 2", exitFailed},
		{"walks --lightest --json 3", "0 1 5\n1 0 -2\n", `{"result":[[null,"8"],["1",null]]}`, "", exitOK},
		{"permute -1", "2 3\n1", "3 1 2", "", exitOK},
		{"transform", "repeat 2\nrepeat 3\nrotate 0 0 1 -90\nend\ntranslate 1 0 0\nend\npoint 1 2 3", "0 -1 3", "", exitOK},
		{"transform", "repeat 2\n", "error", `no "end"`, exitFailed},
		{"evm -", "", "500 -", "", exitOK},
		{"evm 123", "", "error", "whole bytes", exitFailed},
		{"", "", "", "missing", exitUsage},
		{"pow 2 3 5", "", "", "unknown command", exitUsage},
		{"help pow", "", "", "pow", exitUsage},
		{"exp 2 3", "", "", "BASE EXP MOD", exitUsage},
		{"crt 1 4 2", "", "", "got 3 operands", exitUsage},
		{"recur 10 1000 1 1 0", "", "", "got 5 operands", exitUsage},
		{"--hex exp 2 3 5", "", "", "after its name", exitUsage},
		{"exp --factors 61 --factors 53 2 3 3233", "", "", "duplicate", exitUsage},
		{"exp --max-bits 010 2 3 1000", "", "8", "", exitOK},
		{"crt 1 4 2 6", "", "error", "no solution: the congruence at index 1", exitFailed},
		{"matpow -1 7", "1 2\n2 4\n", "error", "singular", exitFailed},
		{"exp --fast 2 3 5", "", "", "fast", exitUsage},
		{"exp --path avx 2 3 5", "", "", "unknown path", exitUsage},
		{"exp --file " + wrapped + ".none", "", "", "n.txt.none", exitUsage},
		{"fuzz --op pow", "", "", "unknown operation", exitUsage},
	} {
		got := call(t, c.stdin, strings.Fields(c.line)...)
		if got.stdout != c.stdout || got.status != c.status || !strings.Contains(got.stderr, c.stderr) || c.stderr == "" && got.stderr != "" {
			t.Errorf("%s: got %.300v", c.line, got)
		}
	}
}

func TestOrderAcrossBatches(t *testing.T) {
	var input, want []string
	g := fuzz.NewGenerator(1)
	for range testkit.Rounds(5000) {
		m := g.Modulus(g.Width(300))
		x, e := g.Operand(m), g.Exponent(100)
		input, want = append(input, fmt.Sprint(x, e, m)), append(want, strings.Replace(fmt.Sprint(testkit.Exp(x, e, m)), "<nil>", "error", 1))
	}
	if got := call(t, strings.Join(input, "\n"), "exp"); got.stdout != strings.Join(want, "\n") {
		t.Error("the answers differ")
	}
}

func TestAnswersBeforeMoreInput(t *testing.T) {
	for command, line := range map[string]string{"exp": "2 3 7\n", "phi": "2\r"} {
		stdin, ask := io.Pipe()
		answers, stdout := io.Pipe()
		go func() {
			run(t.Context(), []string{"modarith", command}, stdin, stdout, io.Discard)
			stdout.Close()
		}()
		for reader, i := bufio.NewReader(answers), 0; i < 3; i++ {
			fmt.Fprint(ask, line)
			if got, err := reader.ReadString('\n'); got != "1\n" {
				t.Fatalf("%s: got %q, error %v", command, got, err)
			}
		}
		ask.Close()
	}
}

func TestTimeoutEndsAStalledRead(t *testing.T) {
	stdin, stalled := io.Pipe()
	defer stalled.Close()
	var stderr strings.Builder
	if status := run(t.Context(), strings.Fields("modarith matpow --timeout 10ms 2 7"), stdin, io.Discard, &stderr); status != exitFailed || !strings.Contains(stderr.String(), "timed out") {
		t.Errorf("status %d, message %q", status, &stderr)
	}
}

func TestFailedWrite(t *testing.T) {
	full := writerFunc(func([]byte) (int, error) { return 0, errors.New("disk full") })
	endless := readerFunc(func(p []byte) (int, error) { return copy(p, "2 3 5\n"), nil })
	for _, args := range []string{"exp 2 3 5", "exp", "info", "--help", "--version"} {
		var stderr strings.Builder
		if status := run(t.Context(), strings.Fields("modarith "+args), endless, full, &stderr); status != exitFailed || !strings.Contains(stderr.String(), "disk full") {
			t.Errorf("%s: status %d, message %q", args, status, &stderr)
		}
	}
}

func TestFuzzAgainst(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs sh")
	}
	for command, want := range map[string]string{
		"sleep 100":                        "gave no answer",
		"exit 3":                           "exit status 3",
		"echo hello; sleep 100":            `answered "hello"`,
		"while read line; do echo 1; done": "exp 0x0 0x0 0x1\ngot 0x1, want 0x0",
	} {
		timeout := map[bool]string{true: "100ms", false: "1m"}[command == "sleep 100"]
		if got := call(t, "", "fuzz", "--seed", "1", "--reply-timeout", timeout, "--against", command); got.status != exitFailed || !strings.Contains(got.stdout, want) {
			t.Errorf("%s: got %+v", command, got)
		}
	}
}
