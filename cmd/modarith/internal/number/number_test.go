package number_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestAccepted(t *testing.T) {
	for want, texts := range map[string][]string{
		"10":         {"10", "010", "+10", "0xa", "0XA", "0o12", "0O12", "0b1010", "0B10_10", "1_0", "10.0", "10,00", " 10 ", "1e1", "1.0e1", "2*5", "2 × 5", "(3+7)", "0x_a", "--10", "(21-1)/2", "20//2", "5<<1", "(1<<4)-3!", "5!/12", "10L", "10n", "0xaL", "0b1010n"},
		"-10":        {"-10", "−10", "–10", "-0xa", "2-12", "-(10)"},
		"1000000007": {"1e9+7", "10**9+7", "10^9 + 7", "1,000,000,007", "1.000.000.007", "1 000 000 007", "1\u202f000\u202f000\u202f007", "1'000'000'007", "1,000,000,007.00", "1.000000007E+09", "0x3b:9a:ca:07"},
		"1000":       {"1,000", "1 000", "1E3", "1000.000", "0x3e8"},
		"512":        {"2^3^2", "2**9", "1<<3^2", "2^3!*8", "0x1e+482"},
		"-4":         {"-2^2", "-2!^2", "8/-2"},
		"1":          {"0^0", "1^1e99", "(-1)^1e99", "bn254-fr-BN254-FR+1"},
		"0":          {"0", "-0", "0^1e99", "0.000", "2^255-19-curve25519-p"},
	} {
		for _, text := range texts {
			if got, err := number.Parse(text, 400); err != nil || got.String() != want {
				t.Errorf("%q: got %v, error %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestRefused(t *testing.T) {
	for cause, texts := range map[string][]string{
		"not an integer":   {"2.5", "2,5", "1.234", "1e-3", "2^-1", "1.25e1", "1/2", "7//2"},
		"by zero":          {"1/0", "0/(1-1)"},
		"put brackets":     {"1<<8-1", "1+1<<8", "1<<2*3", "1<<2<<3"},
		"two meanings":     {"3!!"},
		"command line":     {"@key.pem:n", "0x@n.txt"},
		"digits were lost": {"1.23457E+18", "1,23457E+18", "1E+18", "1e+06", "1.5e9", "1.234567890123456789E+18"},
		"add 0x":           {"ff", "DEADBEEF", "12ab", "00:c3:a1", "1e"},
		"could be":         {"1.000", "1234,000"},
		"negative":         {"(3)", "(1,234)"},
		"date":             {"2024-01-02", "2024/1/2", "12/1/12"},
		"not a number":     {"0x", "0xfg", "0b12", "0o8", "1O", "1,00,000", "0x1:2", "1.2.3", "ffdhe2049", "NaN", "12l", "1e3L"},
		"underscore":       {"1__0", "_1", "1_"},
		"missing":          {"", "1+", "(1"},
		"unexpected":       {"1 2", "1<2", "5%", "1)", "１"},
		"over the limit":   {"2^400", "9^9^9^9", "1e999999999", "1e99999999999", strings.Repeat("9", 122), "2^399*2", "(10^9)!", "100!", "1<<400", "1<<2^99", "ffdhe2048"},
		"nesting":          {strings.Repeat("(", 101) + "1" + strings.Repeat(")", 101), strings.Repeat("-", 1000) + "1", strings.Repeat("1^", 1000) + "1"},
	} {
		for _, text := range texts {
			if got, err := number.Parse(text, 400); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: got %v, error %v; want %q", text, got, err, cause)
			}
		}
	}
}

func TestAtTheLimits(t *testing.T) {
	for text, bits := range map[string]int{
		"2^(2^24)-1": number.MaxBits, "2^(2^24)": 0, strings.Repeat("(", 100) + "1" + strings.Repeat(")", 100): 1,
		"2^16000000" + strings.Repeat("+1", 100): 0, strings.Repeat("0", 6<<20) + "7": 3, strings.Repeat("7", 6<<20): 0,
	} {
		if got, err := number.Parse(text, number.MaxBits); (err != nil) != (bits == 0) || err == nil && got.BitLen() != bits {
			t.Errorf("%s: error %v", number.Quote(text), err)
		}
	}
}

func TestNames(t *testing.T) {
	for _, name := range number.Names() {
		if p := testkit.Must(number.Parse(name, 8192)); p.BitLen() < 1000 && !p.ProbablyPrime(0) {
			t.Errorf("%s is not prime", name)
		}
	}
	for _, r := range append(testkit.Vectors(t, "groups.rfc3526"), testkit.Vectors(t, "groups.rfc7919")...) {
		got, err := number.Parse(r.Fields[0], 8192)
		testkit.Expect(t, r.Where, got, err, r.Int(1))
	}
}

// FuzzParse checks that any text is refused or within the limit, that Go's own
// syntax keeps its value, and that any number survives being written down.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2^255-19", "1,000.0", "0x0a:ff", "-(1e9+7)*bn254-fr", "1.5E+3", "0b1_0", "((1<<8)-1)/5!", "12L", strings.Repeat("1234567", 500)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const limit = 40000
		got, err := number.Parse(text, limit)
		if err == nil && got.BitLen() > limit {
			t.Fatalf("%q has %d bits", text, got.BitLen())
		}
		digits := strings.TrimLeft(text, "+-")
		octal := len(digits) > 1 && digits[0] == '0' && (digits[1] <= '9' || digits[1] == '_')
		if want, ok := new(big.Int).SetString(text, 0); ok && !octal && want.BitLen() <= limit {
			testkit.Expect(t, text, got, err, want)
		}
		x := new(big.Int).SetBytes([]byte(text[:min(len(text), limit/8)]))
		for _, format := range []string{"%d", "%#x", "%O", "%#b", "(+%d.0)", "1+%d-1"} {
			got, err := number.Parse(fmt.Sprintf(format, x), limit)
			testkit.Expect(t, format, got, err, x)
		}
	})
}

func TestBareNumbersInAnotherRadix(t *testing.T) {
	for text, want := range map[string]string{
		"10001": "65537", "1e9": "489", "0b11": "2833", "-fF": "-255", "0x10": "16", "00:c3": "195", "ffL": "255", "2^0x10+1": "65537", "goldilocks/1": "18446744069414584321",
		"2^255-19": "prefix", "fg": "base 16", "1.5": "base 16",
	} {
		got, err := number.Syntax{MaxBits: 400, Radix: 16}.Parse(text)
		if err == nil && got.String() != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, error %v; want %s", text, got, err, want)
		}
	}
}

func TestRadixOf(t *testing.T) {
	for label, want := range map[string]string{
		"Modulus (hex)": "Modulus 16", "n_hex": "n 16", "e [decimal]": "e 10", "x (base 2)": "x 2", "hex modulus": "modulus 16", "n in Hex": "n 16",
		"n (base64)": "n -1", "Base": "Base 0", "base2": "base2 0", "hexagon": "hexagon 0", "HEX": "HEX 16",
	} {
		if name, radix := number.RadixOf(label); fmt.Sprint(name, " ", radix) != want {
			t.Errorf("%q: got %q and %d", label, name, radix)
		}
	}
}

func TestJoin(t *testing.T) {
	const line, p, q = "1234567890123456789012345678901234567890\n", "18446744073709551557", "18446744073709551533"
	for want, texts := range map[string][]string{
		"one": {
			"12\n", "123\\\n45", "1 000 003", "0x00:03:\r\n    e8", "0xffffffff ffffffff c90f\ndaa2", "2^255 - 19", "( 1 + 2 ) *\n3",
			strings.Repeat(line, 4) + "123", line + "0123", "0x 12",
		},
		"either": {"12 345 678", "7 919", "31415 92653 58", line + line, line + "65537", line + line[3:] + line[1:] + "77", "2^255 -19", "0x12345678 12345678"},
		"list": {
			"274177 67280421310721", "3 5 7", "11 13 17", "12\n34", "5 -3", "5\n-3", "100, 200", "0x12 0x34", p + "\n" + q, p + " " + q, "1009 1013",
			"101 103 107 109", "12345678\n" + line, "123 45",
		},
	} {
		for _, text := range texts {
			joined, guessed, err := number.Join(text, 10)
			got := map[bool]string{false: "one", true: "either"}[guessed > 0]
			if err != nil {
				got = "list"
			} else if joined != strings.Join(strings.Fields(strings.ReplaceAll(text, `\`, "")), "") {
				t.Errorf("%q: joined as %q", text, joined)
			}
			if got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

// FuzzJoin checks that joining drops nothing but white space and backslashes.
func FuzzJoin(f *testing.F) {
	for _, seed := range []string{"1 000 003", "0x00:03:\n e8", "2^255 - 19", "12345678\\\n9", "3, 5"} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, hex bool) {
		bare := func(text string) string { return strings.Join(strings.Fields(strings.ReplaceAll(text, `\`, "")), "") }
		if joined, _, err := number.Join(text, map[bool]int{false: 10, true: 16}[hex]); err == nil && utf8.ValidString(text) && bare(joined) != bare(text) {
			t.Errorf("%q: joined as %q", text, joined)
		}
	})
}
