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
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// ErrNotPrime is wrapped by the error for a number that must be prime and is not,
// in every package of this module.
var ErrNotPrime = errs.ErrNotPrime

var errNotPositive = errs.OfKind(&errs.ErrArgument, "the number must be positive")

// Is64 reports whether n is prime. It is never wrong: it runs the Baillie-PSW
// test, which no composite below 2^64 passes.
func Is64(n uint64) bool { return primality.Is64(n) }

// Is reports whether n is prime. From 2^64 up it relies on the Baillie-PSW test,
// which no composite is known to pass.
func Is(ctx context.Context, n *big.Int) (bool, error) { return test(ctx, nil, n, 0) }

// Probably is [Is] followed by that many rounds of Miller and Rabin's test, on uniform bases
// read from random, such as crypto/rand.Reader. It is for a number that an adversary chose:
// whatever that is, a composite passes with a chance of at most 4^-rounds. Most composites
// fail before any round, and below 2^64 none is needed.
func Probably(ctx context.Context, random io.Reader, n *big.Int, rounds int) (bool, error) {
	switch {
	case random == nil:
		return false, nat.ErrNoSource
	case rounds < 0:
		return false, errs.OfKind(&errs.ErrArgument, "the count of rounds must not be negative")
	}
	return test(ctx, random, n, rounds)
}

func test(ctx context.Context, random io.Reader, n *big.Int, rounds int) (bool, error) {
	if n == nil {
		return false, errs.ErrNil
	}
	is, err := primality.Test(n, rounds, random, ctx.Done())
	if err = cmp.Or(ctx.Err(), err); err != nil {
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
	return modbig.Jacobi(a, n, nil), nil
}
