// Package prime tests, generates and factors primes, and has the number theory
// that rests on them: totients, orders, primitive roots and square roots.
//
// Nothing here is constant time.
//
// A function that takes a context returns within about 100 ms of its end, whatever
// the size of the numbers. If the context ended before the work did, it returns the
// context's error.
package prime

import (
	"context"
	"fmt"
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// ErrNotPrime is wrapped by the error for a number that must be prime and is not,
// in every package of this module.
var ErrNotPrime = errs.ErrNotPrime

var errNotPositive = errs.OfKind(&errs.ErrArgument, "the number must be positive")

// Is64 reports whether n is prime. It is never wrong: it runs the Baillie-PSW
// test, which no composite below 2^64 passes.
func Is64(n uint64) bool {
	const small = 1<<2 | 1<<3 | 1<<5 | 1<<7 | 1<<11 | 1<<13 | 1<<17 | 1<<19 | 1<<23 | 1<<29 | 1<<31 |
		1<<37 | 1<<41 | 1<<43 | 1<<47 | 1<<53 | 1<<59 | 1<<61
	switch {
	case n < 64:
		return uint64(small)>>n&1 == 1
	case n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 ||
		n%17 == 0 || n%19 == 0 || n%23 == 0 || n%29 == 0 || n%31 == 0 || n%37 == 0:
		return false
	case n < 41*41:
		return true
	}
	f := newWordField(n)
	return f.strongProbablePrime() && f.lucasProbablePrime()
}

// Is reports whether n is prime. From 2^64 up it relies on the Baillie-PSW test,
// which no composite is known to pass.
func Is(ctx context.Context, n *big.Int) (bool, error) {
	switch {
	case n == nil:
		return false, errs.ErrNil
	case ctx.Err() != nil:
		return false, ctx.Err()
	case n.Sign() < 0:
		return false, nil
	case n.IsUint64():
		return Is64(n.Uint64()), nil
	case n.Bit(0) == 0:
		return false, nil
	}
	for _, r := range remainders(n, min(n.BitLen()*4, sieveLimit)) {
		if err := ctx.Err(); r == 0 || err != nil {
			return false, err
		}
	}
	return bailliePSW(ctx, n)
}

// bailliePSW tests an odd n above 2^64.
func bailliePSW(ctx context.Context, n *big.Int) (bool, error) {
	f := newField(ctx, n)
	defer f.close()
	is := f.strongProbablePrime() && f.lucasProbablePrime()
	if err := ctx.Err(); err != nil {
		return false, err
	}
	return is, nil
}

// require returns an error unless p is prime.
func require(ctx context.Context, p *big.Int) error {
	is, err := Is(ctx, p)
	if err == nil && !is {
		return fmt.Errorf("the modulus is %w", ErrNotPrime)
	}
	return err
}

// Jacobi returns the Jacobi symbol (a/n): 1, -1 or 0. n must be odd and positive.
func Jacobi(a, n *big.Int) (int, error) {
	if err := args.Big(n, a); err != nil {
		return 0, err
	}
	if n.Bit(0) == 0 {
		return 0, errs.OfKind(&errs.ErrArgument, "the Jacobi symbol needs an odd modulus")
	}
	return big.Jacobi(a, n), nil
}

// jacobi is big.Jacobi, for n odd and positive, or any value once stopped. It takes
// Euclid's steps itself until the numbers are short enough for math/big to be quick.
func jacobi(a, n *big.Int, stop cancel.Signal) int {
	sign := 1
	for a = long.Mod(new(big.Int), a, n, stop); n.BitLen() > 1<<12; {
		if a.Sign() == 0 || stop.Stopped() {
			return 0
		}
		twos, low := a.TrailingZeroBits(), n.Bits()[0]%8
		if a.Rsh(a, twos); (twos%2 == 1 && (low == 3 || low == 5)) != (a.Bit(1) == 1 && low%4 == 3) {
			sign = -sign
		}
		a, n = long.Mod(new(big.Int), n, a, stop), a
	}
	return sign * big.Jacobi(a, n)
}
