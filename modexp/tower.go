package modexp

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// Tower sets z = a[0]^(a[1]^(...)) mod m. The empty tower is 1. Only a[0] may be
// negative, or a[1] if it is the last.
//
// If the exponent is too long to write down, Tower factors m, and p-1 for its
// primes, and so on; for a large m that may last until ctx is done.
func Tower(ctx context.Context, z *big.Int, a []*big.Int, m *big.Int) error {
	if err := cmp.Or(args.Big(m, z), args.NotNil(a...)); err != nil {
		return err
	}
	if len(a) > 2 && slices.ContainsFunc(a[1:], func(x *big.Int) bool { return x.Sign() < 0 }) {
		return errs.OfKind(&errs.ErrArgument, "a tower of more than two numbers may have a negative one only at its base")
	}
	if len(a) == 0 {
		a = []*big.Int{big.NewInt(1)}
	}

	return tower(ctx, z, len(a), func(i int) *big.Int { return a[i] }, m)
}

// tower is Tower on the height >= 1 numbers that a gives.
func tower(ctx context.Context, z *big.Int, height int, a func(i int) *big.Int, m *big.Int) error {
	stop := cancel.Signal(ctx.Done())

	// Work down from the top while the powers stay short. exponent is then the
	// tower above a(top).
	top, exponent, maxExactBits := height-1, big.NewInt(1), int64(1<<16)
	if !m.IsUint64() { // factoring may take for ever
		maxExactBits = 1 << 22
	}
	for i := top; i > 0 && !stop.Stopped(); i-- {
		if i < top && a(i).BitLen() <= 1 { // 0 or 1, to a long power
			top, exponent = i-1, a(i)
		} else if i == top {
			if power := exactPower(a(i), exponent, maxExactBits, stop); power != nil {
				top, exponent = i-1, power
			}
		}
	}

	// The long powers of 0, 1 and -1 depend only on the parity of the exponent.
	if near := new(big.Int).Add(a(0), big.NewInt(1)); top > 0 && long.Mod(near, near, m, stop).Cmp(big.NewInt(2)) <= 0 {
		top, exponent = 0, big.NewInt(2+int64(a(1).Bit(0)))
	}

	// Each level below has an exponent far past the start of its cycle, and needs
	// it only modulo the period, which is the next level's modulus.
	moduli := []*big.Int{m}
	var powers factors.List
	for level := 0; level < top && moduli[level].BitLen() > 1; level++ {
		var err error
		if level == 0 {
			powers, err = factoring.Of(ctx, m)
		} else {
			powers, err = factoring.OfLambda(ctx, powers)
		}
		moduli = append(moduli, powers.Lambda(stop))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	result := new(big.Int)
	for level, modulus := range slices.Backward(moduli) {
		if level < len(moduli)-1 {
			exponent = big.NewInt(int64(modulus.BitLen())) // no cycle starts later
			exponent.Mul(exponent, moduli[level+1]).Add(exponent, result)
		}
		err := bigUntil(result, a(level), exponent, modulus, stop)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
	}
	z.Set(result)
	return nil
}

// exactPower returns x^e, or nil if that is long; it is then at least 2^(maxBits/2).
// Only one of x and e is ever negative, and x only if e is 1.
func exactPower(x, e *big.Int, maxBits int64, stop cancel.Signal) *big.Int {
	switch {
	case e.BitLen() == 1:
		return x
	case x.BitLen() <= 1 && e.Sign() > 0:
		return x
	case e.BitLen() > 30 || e.Int64()*int64(x.BitLen()) > maxBits:
		return nil
	}
	return long.Pow(x, e.Uint64(), stop)
}

// Tetrate sets z to the [Tower] of height copies of a, mod m.
func Tetrate(ctx context.Context, z, a, height, m *big.Int) error {
	if err := args.Big(m, z, a, height); err != nil {
		return err
	}
	if height.Sign() < 0 {
		return errs.OfKind(&errs.ErrArgument, "the height must not be negative")
	}
	// The chain of moduli reaches 1 within BitLen levels, and six more make any
	// exponent long. Past that only a tower of zeros changes, with its parity.
	levels := 2*(m.BitLen()/2+5) + int(height.Bit(0))
	if height.Cmp(big.NewInt(int64(levels))) < 0 {
		levels = int(height.Int64())
	}
	if levels < 3 || a.Sign() < 0 { // Tower has the rules for these, and three levels show them all
		return Tower(ctx, z, slices.Repeat([]*big.Int{a}, min(levels, 3)), m)
	}
	return tower(ctx, z, levels, func(int) *big.Int { return a }, m)
}
