package args_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

func TestEachFaultHasItsError(t *testing.T) {
	one, topLimb := big.NewInt(1), &uint256.Int{3: 1}
	for i, c := range []struct{ got, want error }{
		{args.Big(one, one, new(big.Int)), nil},
		{args.Big(nil, nil), errs.ErrNilModulus},
		{args.Big(new(big.Int)), errs.ErrZeroModulus},
		{args.Big(big.NewInt(-1)), errs.ErrNegativeModulus},
		{args.Big(one, one, nil), errs.ErrNil},
		{args.Uint256(topLimb, topLimb), nil},
		{args.Uint256(nil, topLimb), errs.ErrNilModulus},
		{args.Uint256(new(uint256.Int)), errs.ErrZeroModulus},
		{args.Uint256(topLimb, nil), errs.ErrNil},
		{args.Output(make([]byte, 2), 2), nil},
		{args.Output(make([]byte, 1), 2), errs.ErrArgument},
		{args.Output(make([]byte, 3), 2), errs.ErrArgument},
		{args.Slices[uint64](nil, nil, nil), nil},
		{args.Slices(nil, nil, []uint64{1}), errs.ErrArgument},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got the error %v, want %v", i, c.got, c.want)
		}
	}
}

func checkEveryOffset[T uint64 | uint256.Int](t *testing.T) {
	const n = 3
	memory, apart := make([]T, 3*n), make([]T, n)
	for offset := -n; offset <= n; offset++ {
		z, in := memory[n:][:n], memory[n+offset:][:n]
		partial := offset != 0 && -n < offset && offset < n
		for _, err := range []error{args.Slices(z, in, apart), args.Slices(z, apart, in)} {
			if errors.Is(err, errs.ErrArgument) != partial {
				t.Errorf("%T at offset %d: error %v", z, offset, err)
			}
		}
	}
}

func TestOnlyPartialOverlapIsRefused(t *testing.T) {
	checkEveryOffset[uint64](t)
	checkEveryOffset[uint256.Int](t)
}
