package route

import (
	"errors"
	"fmt"
	"math/big"
)

var (
	// ErrModulus is mulmod.ErrModulus.
	ErrModulus = errors.New("modulus must be positive")
	// ErrUnsupported is fastpath.ErrUnsupported.
	ErrUnsupported = errors.New("path cannot serve")
	// ErrNil is returned for a nil operand or output.
	ErrNil = errors.New("operand or output is nil")
)

// The three kinds of ErrModulus.
var (
	ErrNilModulus      = fmt.Errorf("%w, but is nil", ErrModulus)
	ErrZeroModulus     = fmt.Errorf("%w, but is zero", ErrModulus)
	errNegativeModulus = fmt.Errorf("%w, but is negative", ErrModulus)
)

// CheckBig returns an error unless m is positive and no operand is nil.
func CheckBig(m *big.Int, operands ...*big.Int) error {
	switch {
	case m == nil:
		return ErrNilModulus
	case m.Sign() == 0:
		return ErrZeroModulus
	case m.Sign() < 0:
		return errNegativeModulus
	}
	return CheckOperands(operands...)
}

// Check256 is CheckBig for uint256.Int.
func Check256[T ~[4]uint64](m *T, operands ...*T) error {
	switch {
	case m == nil:
		return ErrNilModulus
	case (*m)[0]|(*m)[1]|(*m)[2]|(*m)[3] == 0:
		return ErrZeroModulus
	}
	return CheckOperands(operands...)
}

// CheckOperands returns ErrNil if an operand is nil.
func CheckOperands[T any](operands ...*T) error {
	for _, x := range operands {
		if x == nil {
			return ErrNil
		}
	}
	return nil
}
