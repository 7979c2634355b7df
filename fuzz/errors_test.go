package fuzz_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/modexp/evm"
	"github.com/modarith/modarith/mulmod"
	"github.com/modarith/modarith/power"
	"github.com/modarith/modarith/prime"
)

func errorOf[T any](_ T, err error) error { return err }

// This test is here because fuzz is above all the other packages.
func TestErrorsOfEveryPackageHaveTheirKind(t *testing.T) {
	ctx, z, xs := t.Context(), new(big.Int), make([]uint64, 3)
	word, wide := testkit.Must(modexp.New64(15)), testkit.Must(modexp.New(big.NewInt(15)))
	for _, c := range []struct {
		err, kind error
		message   string
	}{
		{mulmod.Big(z, z, z, nil), mulmod.ErrModulus, "modulus must be positive, but is nil"},
		{mulmod.Big(z, z, z, z), mulmod.ErrModulus, "modulus must be positive, but is zero"},
		{mulmod.Big(z, z, z, big.NewInt(-1)), mulmod.ErrModulus, "modulus must be positive, but is negative"},
		{wide.Exp(z, nil, z), mulmod.ErrNil, "operand or output is nil"},
		{errorOf(prime.Random(ctx, nil, 8)), mulmod.ErrNil, "the source of randomness is nil"},
		{word.MulSlices(xs, xs, xs[1:]), mulmod.ErrArgument, "slices differ in length: 3 and 2"},
		{word.MulSlices(xs[1:], xs[1:], xs[:2]), mulmod.ErrArgument, "output overlaps part of an input"},
		{wide.ExpConstTime(nil, nil, nil), mulmod.ErrArgument, "the output has 0 bytes, but the modulus has 1"},
		{errorOf(mulmod.NewConstTime([]byte{2})), mulmod.ErrArgument, "a secret modulus must be odd"},
		{errorOf(word.InverseEuler(2, 0)), mulmod.ErrArgument, "phi must be positive"},
		{errorOf(evm.Fork(9).Run(nil)), mulmod.ErrArgument, "unknown fork 9"},
		{errorOf(prime.Factor64(0)), mulmod.ErrArgument, "the number must be positive"},
		{errorOf(power.Permutation([]int{1}, z)), mulmod.ErrArgument, "not a permutation: the entry at index 0 is out of range"},
		{errorOf(fuzz.Run(ctx, fuzz.Config{Op: fuzz.Mul, Timeout: -1})), mulmod.ErrArgument, "the timeout must not be negative"},
		{errorOf(word.InverseFermat(7)), prime.ErrNotPrime, "x^(m-2) is not the inverse of x: the modulus is not prime"},
		{
			errorOf(testkit.Must(mulmod.New64(7, mulmod.WithPath(fastpath.Float))).MulConstTime(1, 1)),
			fastpath.ErrUnsupported, "path cannot serve: the forced path is not constant time",
		},
		{
			errorOf(testkit.Must(binomial.NewTable64(ctx, 6, 7)).Multinomial(math.MaxUint64, 1)),
			binomial.ErrLimit, "the total is over the limit of 2^64-1",
		},
	} {
		if !errors.Is(c.err, c.kind) || c.err.Error() != c.message {
			t.Errorf("got %q, want %q of the kind %q", c.err, c.message, c.kind)
		}
	}
	wrong := fuzz.Target{Name: "wrong", Func: func(...*big.Int) (*big.Int, error) { return big.NewInt(-1), nil }}
	if _, err := fuzz.Run(ctx, fuzz.Config{Op: fuzz.Mul, Cases: 1}, wrong); !errors.Is(err, fuzz.ErrCaseFailed) {
		t.Errorf("a wrong result gives the error %v", err)
	}
}
