package number

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

var (
	errFraction = errors.New("not an integer")
	errRounded  = errors.New("a rounded form, as spreadsheets write: its digits were lost; write it in full (an exact 2.5e9 can be written 25e8)")
	errBareHex  = errors.New("not a decimal number; add 0x or --hex-input if it is hexadecimal")

	decimal = regexp.MustCompile(`^([0-9_]+)(?:[.,]([0-9]+))?(?:[eE]([+-]?)([0-9]+))?$`)
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((,\d{3})+(\.0+)?|(\.\d{3}){2,}(,0+)?|( \d{3})+([.,]0+)?|(['’]\d{3})+(\.0+)?)$`)
	colons  = regexp.MustCompile(`^[[:xdigit:]]{2}(:[[:xdigit:]]{2})+$`)
)

// ungroup drops the thousands separators of text, if it is one number with them.
func ungroup(text string) string {
	at := strings.IndexAny(text[:min(len(text), len("+999’"))], ",. '’")
	if at < 0 || !grouped.MatchString(text) {
		return text
	}
	separator, _ := utf8.DecodeRuneInString(text[at:])
	whole, _, _ := strings.Cut(strings.ReplaceAll(strings.ReplaceAll(text, string(separator), ""), ",", "."), ".")
	return whole
}

// IsPlainDecimal reports whether text is nothing but decimal digits, and too few
// of them to pass MaxBits.
func IsPlainDecimal(text string) bool {
	return text != "" && float64(len(text))*math.Log2(10) <= MaxBits && only(text, 10)
}

// only reports whether every byte of text is a digit in base.
func only(text string, base int) bool {
	for _, c := range []byte(text) {
		value := int(c - '0')
		if c > '9' {
			value = int(c|0x20-'a') + 10
		}
		if value >= base {
			return false
		}
	}
	return true
}

func isWordByte(c byte) bool {
	return c-'0' < 10 || c|0x20-'a' < 26 || c == '_' || c == '.' || c == ',' || c == ':'
}

// literal reads up to the next operator.
func (p *parser) literal() (*big.Int, error) {
	base := 10
	if len(p.rest) > 1 && p.rest[0] == '0' {
		base = cmp.Or(prefixes[p.rest[1]|0x20], 10)
	}
	n := 0
	for n < len(p.rest) && (isWordByte(p.rest[n]) ||
		base == 10 && n > 1 && p.rest[n-1]|0x20 == 'e' && (p.rest[n] == '+' || p.rest[n] == '-')) {
		n++
	}
	if n == 0 {
		return nil, p.unexpected()
	}
	token := p.rest[:n]
	p.rest = p.rest[n:]
	if digits := withoutSuffix(token); base != 10 || only(strings.ReplaceAll(digits, "_", ""), 10) {
		token = digits
	}
	switch {
	case base == 10 && p.Radix != 10 && (len(token) > 1 || int(token[0]-'0') >= p.Radix):
		return nil, fmt.Errorf("not a number in base %d; in an expression, give each number a prefix such as 0x", p.Radix)
	case base == 16 && strings.Contains(token, ":") && colons.MatchString(token[2:]):
		return p.digits(strings.ReplaceAll(token[2:], ":", ""), 16)
	case base != 10:
		return p.digits(strings.TrimPrefix(token[2:], "_"), base)
	case only(strings.ReplaceAll(token, "_", ""), 10):
		return p.digits(token, 10)
	}
	return p.decimal(token)
}

// withoutSuffix drops the L of Python 2 and Java, or the n of JavaScript.
func withoutSuffix(token string) string {
	if last := len(token) - 1; last > 0 && (token[last] == 'L' || token[last] == 'n') {
		return token[:last]
	}
	return token
}

// bare reads the whole text, if the radix is not 10 and the text is just digits in it.
func (p *parser) bare() (x *big.Int, isBare bool, err error) {
	if p.Radix == 10 {
		return nil, false, nil
	}
	text, negative := strings.CutPrefix(withoutSuffix(p.rest), "-")
	if p.Radix == 16 && colons.MatchString(text) {
		text = strings.ReplaceAll(text, ":", "")
	}
	if text == "" || !only(strings.ReplaceAll(text, "_", ""), p.Radix) {
		return nil, false, nil
	}
	if x, err = p.digits(text, p.Radix); err == nil && negative {
		x.Neg(x)
	}
	return x, true, err
}

var prefixes = map[byte]int{'x': 16, 'o': 8, 'b': 2}

// decimal reads a token with a fraction or an exponent, or explains what it is.
func (p *parser) decimal(token string) (*big.Int, error) {
	parts := decimal.FindStringSubmatch(token)
	switch {
	case parts != nil:
	case only(strings.ReplaceAll(token, ":", ""), 16):
		return nil, errBareHex
	case token[0] > '9' && token[0] != '_':
		return nil, errors.New("not a number or a known name")
	default:
		return nil, errors.New("not a number")
	}
	whole, fraction, sign, exponent := parts[1], parts[2], parts[3], parts[4]
	zeros := strings.Trim(fraction, "0") == ""
	if exponent == "" {
		switch {
		case !zeros:
			return nil, errFraction
		case len(fraction) == 3 && whole[0] != '0' && (len(whole) <= 3 || strings.ContainsAny(token, ",_")):
			return nil, errors.New("the zeros could be a fraction or thousands; leave out the separator")
		}
		return p.digits(whole, 10)
	}
	scale, err := strconv.ParseInt(exponent, 10, 32)
	switch {
	case sign == "-":
		return nil, errFraction
	case err != nil:
		return nil, p.tooLarge()
	case int(scale) == len(fraction) && len(whole)+len(fraction) <= 15: // a float64 keeps 15 digits
		return p.digits(whole+fraction, 10)
	case len(strings.TrimRight(fraction, "0")) > int(scale):
		return nil, errFraction
	case sign == "+" || !zeros:
		return nil, errRounded
	}
	x, err := p.digits(whole, 10)
	if err == nil {
		err = p.reserve(float64(x.BitLen()-1) + float64(scale)*math.Log2(10))
	}
	if err != nil {
		return nil, err
	}
	return x.Mul(x, new(big.Int).Exp(big.NewInt(10), big.NewInt(scale), nil)), nil
}

// digits reads digits in base, with single underscores between them.
func (p *parser) digits(text string, base int) (*big.Int, error) {
	if strings.HasPrefix(text, "_") || strings.HasSuffix(text, "_") || strings.Contains(text, "__") {
		return nil, errors.New("an underscore must stand between digits")
	}
	text = strings.ReplaceAll(text, "_", "")
	if text == "" || !only(text, base) {
		return nil, fmt.Errorf("not a number in base %d", base)
	}
	text = strings.TrimLeft(text, "0")
	if err := p.reserve(float64(max(len(text)-1, 0)) * math.Log2(float64(base))); err != nil {
		return nil, err
	}
	return convert(text, base, map[int]*big.Int{}), nil
}

// convert halves long text, as big.Int.SetString can take quadratic time.
// powers keeps base^n by n.
func convert(text string, base int, powers map[int]*big.Int) *big.Int {
	const direct = 2048
	if len(text) <= direct || base == 16 || base == 2 {
		x, _ := new(big.Int).SetString("0"+text, base)
		return x
	}
	n := 1 << (bits.Len(uint(len(text)-1)) - 1)
	if powers[n] == nil {
		powers[n] = new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
	}
	high := convert(text[:len(text)-n], base, powers)
	return high.Add(high.Mul(high, powers[n]), convert(text[len(text)-n:], base, powers))
}
