package number

import (
	"errors"
	"math"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/long"
)

// The operators of this file check the size of a result before they compute it. They overwrite x.

func (p *parser) multiply(x, y *big.Int) error {
	err := p.reserve(float64(x.BitLen() + y.BitLen() - 1))
	if err == nil {
		x.Mul(x, y)
	}
	return err
}

func (p *parser) divide(x, y *big.Int) error {
	if y.Sign() == 0 {
		return errors.New("division by zero")
	}
	if err := p.reserve(float64(x.BitLen())); err != nil {
		return err
	}
	if _, rest := x.QuoRem(x, y, new(big.Int)); rest.Sign() != 0 {
		return errors.New(`not an integer, as the division is not exact; "modarith inv" divides modulo a number`)
	}
	return nil
}

// shift reads the count too, which has to end the sum.
func (p *parser) shift(x *big.Int) (*big.Int, error) {
	count, err := p.signed()
	switch {
	case err != nil:
		return nil, err
	case p.accept("+") || p.accept("-") || p.accept("*") || p.accept("/") || p.accept("<<"):
		return nil, errShift
	case count.Sign() < 0:
		return nil, errors.New("the count of a shift must not be negative")
	case count.BitLen() > 30:
		return nil, p.tooLarge()
	}
	if err := p.reserve(float64(x.BitLen()) + float64(count.Int64())); err != nil {
		return nil, err
	}
	return x.Lsh(x, uint(count.Int64())), nil
}

func (p *parser) factorial(x *big.Int) (*big.Int, error) {
	switch {
	case p.accept("!"):
		return nil, errors.New("n!! has two meanings; write (n!)! if that is the one")
	case x.Sign() < 0:
		return nil, errors.New("a negative number has no factorial")
	case x.BitLen() > 30:
		return nil, p.tooLarge()
	}
	log, _ := math.Lgamma(float64(x.Int64() + 1))
	if err := p.reserve(log / math.Ln2); err != nil {
		return nil, err
	}
	return x.MulRange(1, x.Int64()), nil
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
	if err := p.reserve(float64(e.Int64()) * max(long.Log2(x), 0)); err != nil {
		return nil, err
	}
	if x.Sign() > 0 && x.TrailingZeroBits() == uint(x.BitLen()-1) {
		return x.Lsh(big.NewInt(1), uint(x.BitLen()-1)*uint(e.Int64())), nil
	}
	return x.Exp(x, e, nil), nil
}
