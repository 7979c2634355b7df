package fuzz

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// A Config says what to check, and on which cases. Its zero fields ask for the
// widest domain: any positive modulus, and operands of any sign and size.
type Config struct {
	Op Op

	// Seed picks the cases. Cases is how many to run: if 0, [Check] runs 10,000,
	// and [Run] goes on until its context is done.
	Seed  uint64
	Cases int

	// Timeout is how long one call may take, or 0 for 30 seconds. A call that takes
	// longer is reported as it is, and left running.
	Timeout time.Duration

	// MaxBits bounds every operand, and may be up to 65,536. If it is 0, moduli
	// have up to 2,200 bits, and other operands may be longer.
	MaxBits int
	// MinBits bounds the modulus from below.
	MinBits int
	// Modulus, if set, is the only modulus.
	Modulus *big.Int

	OddModulus  bool // only odd moduli
	NonNegative bool // no negative operands
	Reduced     bool // bases and factors are in [0, m)
	NoErrors    bool // no case for which an error is due
	BadModulus  bool // also moduli below 1, for which an error is due
	Aliased     bool // equal operands are passed as one pointer
}

const defaultBits, maxBits = 2200, 1 << 16

func (c *Config) check() error {
	switch {
	case !slices.Contains(Ops(), c.Op):
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("unknown operation %q: the operations are %v", c.Op, Ops()))
	case c.Cases < 0 || c.MaxBits < 0 || c.MinBits < 0 || c.MaxBits > maxBits || c.MinBits > cmp.Or(c.MaxBits, maxBits):
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("the count of cases must not be negative, and 0 <= least bits <= most bits <= %d", maxBits))
	case c.Timeout < 0:
		return errs.OfKind(&errs.ErrArgument, "the timeout must not be negative")
	case c.Modulus != nil && (c.Modulus.Sign() <= 0 || !c.admitsModulus(c.Modulus)):
		return errs.OfKind(&errs.ErrArgument, "the fixed modulus is outside the domain")
	}
	return nil
}

func (c *Config) fits(x *big.Int) bool {
	return (c.MaxBits == 0 || x.BitLen() <= c.MaxBits) && (x.Sign() >= 0 || !c.NonNegative)
}

func (c *Config) admitsModulus(m *big.Int) bool {
	return c.fits(m) && (c.Modulus == nil || m.Cmp(c.Modulus) == 0) && (m.Sign() > 0 || c.BadModulus) &&
		m.BitLen() >= c.MinBits && (m.Bit(0) == 1 || !c.OddModulus)
}

// reduces reports whether operand i must be below the modulus.
func (c *Config) reduces(i int) bool { return c.Reduced && c.Op != Binom && (i == 0 || c.Op != Exp) }

func (c *Config) admits(a []*big.Int) bool {
	m := a[len(a)-1]
	for i, x := range a[:len(a)-1] {
		if !c.fits(x) || c.reduces(i) && (x.Sign() < 0 || x.Cmp(m) >= 0) || c.Op == Binom && x.Sign() < 0 {
			return false
		}
	}
	if !c.admitsModulus(m) || c.Op == Binom && shortSide(a[0], a[1]).Cmp(big.NewInt(maxShortSide)) > 0 {
		return false
	}
	inverts := c.Op == Inv || c.Op == Exp && a[1].Sign() < 0
	return !c.NoErrors || m.Sign() > 0 && (!inverts || Inv.oracle([]*big.Int{a[0], m}) != nil)
}

// next returns a case whose modulus has at most limit bits, or nil if it finds none.
func (c *Config) next(g *Generator, limit int) []*big.Int {
	for range 1000 {
		m := c.Modulus
		if m == nil {
			m = g.Modulus(max(g.Width(limit), c.MinBits))
			if c.OddModulus {
				m.SetBit(m, 0, 1)
			}
		}
		a := []*big.Int{g.Operand(m), g.Operand(m), m}
		switch c.Op {
		case Exp: // a long exponent on a long modulus takes the time of many cases
			a[1] = g.Exponent(min(cmp.Or(c.MaxBits, 2*limit), max(2*m.BitLen()>>(2*g.IntN(4)), 70)))
		case Binom:
			a[0], a[1] = g.Number(g.Width(min(limit, 80))), g.Number(g.IntN(10))
			if g.oneIn(4) {
				a[1].Sub(a[0], a[1])
			}
		case Inv:
			a = a[1:]
		case Mul, Add, Sub:
		}
		if g.oneIn(16) {
			a[0] = a[g.IntN(len(a))]
		}
		c.trim(a)
		if c.BadModulus && g.oneIn(50) {
			a[len(a)-1] = big.NewInt(-int64(g.IntN(3)))
		}
		if c.admits(a) {
			return a
		}
	}
	return nil
}

// trim brings the operands towards the domain.
func (c *Config) trim(a []*big.Int) {
	for i, x := range a[:len(a)-1] {
		x = new(big.Int).Set(x)
		if c.NonNegative || c.Op == Binom {
			x.Abs(x)
		}
		if c.reduces(i) {
			x.Mod(x, a[len(a)-1])
		} else if c.MaxBits > 0 {
			x.Rem(x, powerOfTwo(c.MaxBits))
		}
		a[i] = x
	}
}

func (c *Config) widest() int { return cmp.Or(c.MaxBits, max(defaultBits, c.MinBits)) }
