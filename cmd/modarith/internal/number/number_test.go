package number_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestAccepted(t *testing.T) {
	for want, texts := range map[string][]string{
		"10":         {"10", "010", "+10", "0xa", "0XA", "0o12", "0O12", "0b1010", "0B10_10", "1_0", "10.0", "10,00", " 10 ", "1e1", "1.0e1", "2*5", "2 × 5", "(3+7)", "0x_a", "--10"},
		"-10":        {"-10", "−10", "–10", "-0xa", "2-12", "-(10)"},
		"1000000007": {"1e9+7", "10**9+7", "10^9 + 7", "1,000,000,007", "1.000.000.007", "1 000 000 007", "1\u202f000\u202f000\u202f007", "1'000'000'007", "1,000,000,007.00", "1.000000007E+09", "0x3b:9a:ca:07"},
		"1000":       {"1,000", "1 000", "1E3", "1000.000", "0x3e8"},
		"512":        {"2^3^2", "2**9", "0x1e+482"},
		"-4":         {"-2^2"},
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
		"not an integer":   {"2.5", "2,5", "1.234", "1e-3", "2^-1", "1.25e1"},
		"digits were lost": {"1.23457E+18", "1,23457E+18", "1E+18", "1e+06", "1.5e9", "1.234567890123456789E+18"},
		"add 0x":           {"ff", "DEADBEEF", "12ab", "00:c3:a1", "1e"},
		"could be":         {"1.000", "1234,000"},
		"negative":         {"(3)", "(1,234)"},
		"date":             {"2024-01-02"},
		"not a number":     {"0x", "0xfg", "0b12", "0o8", "1O", "1,00,000", "0x1:2", "1.2.3", "ffdhe2049", "NaN"},
		"underscore":       {"1__0", "_1", "1_"},
		"missing":          {"", "1+", "(1"},
		"unexpected":       {"1 2", "1/2", "5%", "1)", "１"},
		"over the limit":   {"2^400", "9^9^9^9", "1e999999999", "1e99999999999", strings.Repeat("9", 122), "2^399*2", "ffdhe2048"},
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
	for _, seed := range []string{"2^255-19", "1,000.0", "0x0a:ff", "-(1e9+7)*bn254-fr", "1.5E+3", "0b1_0", strings.Repeat("1234567", 500)} {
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
