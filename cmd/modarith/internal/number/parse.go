// Package number reads integers as people write them.
package number

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// MaxBits is the length of the longest number that the command takes.
const MaxBits = 1 << 24

// MaxDepth is the deepest nesting that the command takes.
const MaxDepth = 100

const (
	// slack lets a term pass the limit, as 2^65536 does in 2^65536-1.
	slack = 64
	// maxWork bounds the bits that all operations of one expression produce.
	maxWork = 8 * MaxBits
)

// ErrTooLarge is wrapped by the error for a number over the limit.
var ErrTooLarge = errors.New("over the limit")

// Parse returns the value of a number, a name, or an expression of these with
// + - * ^ ** and parentheses. It refuses a value of more than maxBits bits, and
// does so before computing anything much longer.
func Parse(text string, maxBits int) (*big.Int, error) {
	p := parser{maxBits: maxBits}
	x, err := p.whole(text)
	if err == nil && x.BitLen() > maxBits {
		err = p.tooLarge()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Quote(text), err)
	}
	return x, nil
}

// Quote returns text for a message, shortened if it is long.
func Quote(text string) string {
	if len(text) > 48 {
		text = strings.ToValidUTF8(text[:24]+"…"+text[len(text)-12:], "")
	}
	return strconv.Quote(text)
}

type parser struct {
	rest                 string
	maxBits, depth, work int
}

var (
	symbols    = strings.NewReplacer("−", "-", "–", "-", "×", "*", "**", "^", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	accounting = regexp.MustCompile(`^\([\d.,]+\)$`)
	date       = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4})$`)
)

func (p *parser) whole(text string) (*big.Int, error) {
	if small, err := strconv.ParseUint(text, 10, 64); err == nil {
		return new(big.Int).SetUint64(small), nil
	}
	p.rest = strings.TrimSpace(symbols.Replace(text))
	if len(p.rest) == len("2006-01-02") && date.MatchString(p.rest) {
		return nil, errors.New("looks like a date; put spaces around the signs if it is a difference")
	}
	if strings.HasPrefix(p.rest, "(") && accounting.MatchString(p.rest) {
		return nil, errors.New("a spreadsheet means a negative number by this; write a minus sign, or leave out the brackets")
	}
	p.rest = ungroup(p.rest)
	x, err := p.sum()
	if err == nil && p.rest != "" {
		err = p.unexpected()
	}
	return x, err
}

func (p *parser) tooLarge() error { return fmt.Errorf("%w of %d bits", ErrTooLarge, p.maxBits) }

func (p *parser) unexpected() error {
	if p.rest == "" {
		return errors.New("a number is missing")
	}
	r, _ := utf8.DecodeRuneInString(p.rest)
	return fmt.Errorf("unexpected %q", r)
}

// reserve allows an operation whose result has at least that many bits.
func (p *parser) reserve(bits float64) error {
	if bits > float64(p.maxBits)+slack {
		return p.tooLarge()
	}
	if p.work += int(bits); p.work > maxWork {
		return errors.New("the expression takes too much work")
	}
	return nil
}

// accept skips spaces, and then c if it comes next.
func (p *parser) accept(c string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimLeft(p.rest, " \t"), c)
	return found
}

func (p *parser) sum() (*big.Int, error) {
	x, err := p.product()
	for err == nil {
		op := x.Add
		if p.accept("-") {
			op = x.Sub
		} else if !p.accept("+") {
			break
		}
		var y *big.Int
		if y, err = p.product(); err == nil {
			err = p.reserve(float64(op(x, y).BitLen()))
		}
	}
	return x, err
}

func (p *parser) product() (*big.Int, error) {
	x, err := p.signed()
	for err == nil && p.accept("*") {
		var y *big.Int
		if y, err = p.signed(); err != nil {
			break
		}
		if err = p.reserve(float64(x.BitLen() + y.BitLen() - 1)); err == nil {
			x.Mul(x, y)
		}
	}
	return x, err
}

// signed binds as in Python: -2^2 is -4, and 2^3^2 is 2^9. All nesting passes
// through here.
func (p *parser) signed() (*big.Int, error) {
	if p.depth > MaxDepth {
		return nil, fmt.Errorf("more than %d levels of nesting", MaxDepth)
	}
	p.depth++
	defer func() { p.depth-- }()
	if minus := p.accept("-"); minus || p.accept("+") {
		x, err := p.signed()
		if err == nil && minus {
			x.Neg(x)
		}
		return x, err
	}
	x, err := p.atom()
	if err != nil || !p.accept("^") {
		return x, err
	}
	e, err := p.signed()
	if err != nil {
		return nil, err
	}
	return p.power(x, e)
}

func (p *parser) power(x, e *big.Int) (*big.Int, error) {
	switch {
	case e.Sign() < 0:
		return nil, errors.New("a negative power is not an integer")
	case x.BitLen() <= 1 && e.Sign() > 0:
		return x.Exp(x, big.NewInt(2-int64(e.Bit(0))), nil), nil
	case e.BitLen() > 31:
		return nil, p.tooLarge()
	}
	shift := max(x.BitLen()-53, 0)
	top, _ := new(big.Int).Rsh(x, uint(shift)).Float64()
	if err := p.reserve(float64(e.Int64()) * (float64(shift) + math.Log2(max(math.Abs(top), 1)))); err != nil {
		return nil, err
	}
	if x.Sign() > 0 && x.TrailingZeroBits() == uint(x.BitLen()-1) {
		return x.Lsh(big.NewInt(1), uint(x.BitLen()-1)*uint(e.Int64())), nil
	}
	return x.Exp(x, e, nil), nil
}

func (p *parser) atom() (*big.Int, error) {
	if p.accept("(") {
		x, err := p.sum()
		if err == nil && !p.accept(")") {
			err = errors.New(`a ")" is missing`)
		}
		return x, err
	}
	if x, n := lookUp(p.rest); x != nil {
		p.rest = p.rest[n:]
		return x, p.reserve(float64(x.BitLen()))
	}
	return p.literal()
}
