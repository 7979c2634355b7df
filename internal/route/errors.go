package route

import (
	"errors"
	"math/big"
)

var (
	// ErrModulus is mulmod.ErrModulus.
	ErrModulus = errors.New("modulus must be positive")
	// ErrUnsupported is fastpath.ErrUnsupported.
	ErrUnsupported = errors.New("path cannot serve")
	// ErrNotPrime is prime.ErrNotPrime.
	ErrNotPrime = errors.New("not prime")
	// ErrUnprepared is returned by the methods of a zero value.
	ErrUnprepared = errors.New("the receiver did not come from its constructor")
	// ErrNil is returned for a nil operand or output.
	ErrNil = errors.New("operand or output is nil")
)

// A CauseError puts text around the error that it wraps. Unlike one from fmt.Errorf,
// it can be a variable that costs a program's start nothing.
type CauseError struct {
	Before string
	Kind   *error
	After  string
}

func (c *CauseError) Error() string { return c.Before + (*c.Kind).Error() + c.After }
func (c *CauseError) Unwrap() error { return *c.Kind }

// The three kinds of ErrModulus.
var (
	ErrNilModulus      error = &CauseError{Kind: &ErrModulus, After: ", but is nil"}
	ErrZeroModulus     error = &CauseError{Kind: &ErrModulus, After: ", but is zero"}
	errNegativeModulus error = &CauseError{Kind: &ErrModulus, After: ", but is negative"}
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
