package main

import (
	"runtime"
	"strings"
	"testing"
)

func TestInputAsPeopleHoldIt(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, content := range map[string]string{
		"task.txt": "n = 3233\ne = 17\nc = 2790\np: 61\nq: 53\n", "factors.txt": "274177 67280421310721\n", "small.txt": "3 5 7", "hex.txt": "0c a1\n",
		"primes.txt": "18446744073709551557\n18446744073709551533\n", "unsure.txt": "12345678901234567890\n12345678901234567890\n", "long.txt": strings.Repeat("1", 30000),
	} {
		write(t, path, content)
	}
	if runtime.GOOS != "windows" {
		write(t, "task.txt:e", "5")
		if got := call(t, "", "gcd", "0", "@task.txt:e"); got.stdout != "5" {
			t.Errorf("a file whose whole name matches: got %+v", got)
		}
	}
	// In a line, _ stands for a space within an operand.
	for _, c := range []struct {
		line, stdin, stdout, stderr string
		status                      int
	}{
		{"gcd 0 @factors.txt", "", "error", "looks like a list", exitFailed},
		{"gcd 0 @small.txt", "", "error", "looks like a list", exitFailed},
		{"gcd 0 @primes.txt", "", "error", "looks like a list", exitFailed},
		{"mul @unsure.txt 1 100", "", "90", "unsure.txt: joined 2 pieces", exitOK},
		{"gcd 0 0x@hex.txt", "", "3233", "joined 2 pieces", exitOK},
		{"exp --hex-input 2 @long.txt 0x65", "", call(t, "", "exp", "2", "(16^30000-1)/15", "101").stdout, "", exitOK},
		{"exp 2 @long.txt 101", "", "28", "", exitOK},
		{"exp @task.txt:c 2753 @task.txt:N", "", "65", "", exitOK},
		{"inv @task.txt:E (@task.txt:p-1)*(@task.txt:q-1)", "", "2753", "", exitOK},
		{"mul -@task.txt:p 1 100", "", "39", "", exitOK},
		{"exp @-:x 2 @-:n", "x = 3\nn = 7", "2", "", exitOK},
		{"root --factors @task.txt:p,@task.txt:q 17 2790 3233", "", "65", "", exitOK},
		{"exp --factors @factors.txt 2 64 2^64+1", "", "18446744073709551616", "", exitOK},
		{"exp --factors [2,_3;_5,_1] 3 5 40", "", "3", "", exitOK},
		{"exp --factors [(2,_3)] 3 5 8", "", "3", "", exitOK},
		{"exp --factors [61,_53] 2790 2753 3233", "", "65", "", exitOK},
		{"factor @task.txt", "", "error", "write @task.txt:NAME for one of n, e, c, p, q", exitFailed},
		{"factor @task.txt:d", "", "error", `there is no "d", only n, e, c, p, q`, exitFailed},
		{"factor @none.txt:n", "", "error", "open none.txt:", exitFailed},
		{"inv @task.txt:p @task.txt:n", "", "error", "the gcd with the modulus is (secret)", exitFailed},
		{"factor", "2*@task.txt:n", "error", "only on the command line", exitFailed},
		{"show --json -", "n = 3233\nd = 2753", `{"result":[{"name":"n","bits":12,"secret":false,"value":"3233"},{"name":"d","bits":12,"secret":true}]}`, "", exitOK},

		{"exp", "Base (hex),Exponent (hex),Modulus (hex)\n02,10001,3233", "2562", "", exitOK},
		{"exp", "Base (hex) Exponent (hex) Modulus (hex)\n02 10001 3233", "2562", "", exitOK},
		{"exp", "first (hex),second (hex),third (hex)\n02,10001,3233", "2562", `"third (hex)" as MOD`, exitOK},
		{"exp --hex-input", "n_hex;c;d (dec)\nca1;ae6;2753", "65", "", exitOK},
		{"exp --hex-input 02 10001 3233", "", "2562", "", exitOK},
		{"exp", "All of them in hex\n2 10 1000", "24", "only with --hex-input", exitOK},
		{"inv", "Results Oct\n17,3120", "2753", "title", exitOK},
		{"exp", "Values in hex\n2,17,101", "75", "only with --hex-input", exitOK},
		{"exp", "Base,Exponent,Modulus (all hex)\n02,10001,3233", "2562", "", exitOK},
		{"exp", "baseHex,expHex,modHex\n02,10001,3233", "2562", "", exitOK},
		{"exp", "# c,n,d\n2790,3233,2753", "2070", "a comment is no header", exitOK},
		{"exp", "c1,n1,d1\n2790,3233,2753", "65", "", exitOK},
		{"mul @-:e 1 99999", "n = c3a1ff\ne = 10001", "10001", "seems hexadecimal", exitOK},
		{"isprime 1 000 003", "", "", "one number with spaces", exitUsage},
		{"isprime 2^127 -1", "", "", "one number with spaces", exitUsage},
		{"show -----BEGIN_KEY-----", "", "", "text of a key", exitUsage},
		{"root --factors (@-:p-1)/2 2 2 (@-:p-1)/2", "p = 1000000009", "error", "the factor (secret) is not prime", exitFailed},
		{"exp", "c,n,d\n2790,3233,2753", "65", "", exitOK},
		{"exp", "m,e,n\n65,17,3233", "2790", "", exitOK},
		{"exp", "g,x,p\n5,6,23", "8", "", exitOK},
		{"exp", "p,g,a\n23,5,6", "8", "", exitOK},
		{"exp", "g,a,p,A\n5,6,23,8", "8", "", exitOK},
		{"exp", "B,a,p\n19,6,23", "2", "", exitOK},
		{"exp", "A,B,P\n5,6,23", "8", `"B" as EXP`, exitOK},
		{"exp", "x,n,m\n5,6,23", "8", `"n" as EXP`, exitOK},
		{"exp", "u,v,w\n5,6,23", "8", `taking "u" as BASE, "v" as EXP, "w" as MOD`, exitOK},
		{"exp", "n,e,m\n3233,17,65", "", "does not tell the order", exitFailed},
		{"exp", "n,e,d,c\n3233,17,2753,2790", "", "does not tell the order", exitFailed},
		{"inv", "phi,e\n3120,17", "2753", "", exitOK},
		{"inv", "phi(n)\te\n3120\t17", "2753", "", exitOK},
		{"dlog", "p,g,A\n23,5,8", "6", "", exitOK},
		{"inv", "n = 3233", "", "only named numbers", exitFailed},
		{"factor", "n=3233", "error", `a number named "n" is not a case`, exitFailed},
		{"factor", "n\n", "", "", exitOK},

		{"factor 6 10 -15 -1", "", "2 3\n2 5\n-1 3 5\n-1", "", exitOK},
		{"factor 0 4", "", "error\n2 2", "no factorization", exitFailed},
		{"isprime [2,_9] (ffdhe2048-1)/2", "", "true\nfalse\ntrue", "", exitOK},
		{"factor", "[6, 10]", "2 3\n2 5", "", exitOK},
		{"isprime (10^9)!", "", "error", "over the limit", exitFailed},
		{"gcd 12 -18 27", "", "3", "", exitOK},
		{"gcd --cofactors --json 17 3120", "", `{"result":["1","-367","2"]}`, "", exitOK},
		{"gcd --cofactors 1 2 3", "", "error", "two numbers", exitFailed},
		{"jacobi 7 15", "", "-1", "", exitOK},
		{"jacobi 7 16", "", "error", "odd", exitFailed},
		{"matpow 10 1000 [[1,_1],_[1,_0]]", "", "89 55\n55 34", "", exitOK},
		{"matpow 10 1000", "[1, 1; 1, 0]", "89 55\n55 34", "", exitOK},
		{"permute -1", "Vecsmall([2, 3, 1])", "3 1 2", "", exitOK},
		{"walks 10 1000", "[(0, 1), (1, 0), (1, 1)]", "34 55\n55 89", "", exitOK},
		{"recur 10 1000 [1,1,1] [0,0,1]", "", "81", "", exitOK},
		{"recur 10 1000 [1,1,1] [0]", "", "", "lists of one length", exitUsage},
		{"crt [2,3] [3,5]", "", "", "cannot be in brackets", exitUsage},
		{"pow 2 3 5", "", "", `the nearest is "exp"`, exitUsage},
		{"facter 6", "", "", `the nearest is "factor"`, exitUsage},
	} {
		got := call(t, c.stdin, mapped(strings.Fields(c.line), func(arg string) string { return strings.ReplaceAll(arg, "_", " ") })...)
		if got.stdout != c.stdout || got.status != c.status || !strings.Contains(got.stderr, c.stderr) || c.stderr == "" && got.stderr != "" {
			t.Errorf("%s on %q: got %+v", c.line, c.stdin, got)
		}
	}
}
