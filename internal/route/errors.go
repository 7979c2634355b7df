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
	// ErrNil is returned for a nil operand or output.
	ErrNil = errors.New("operand or output is nil")
)

// A CauseError adds a text to the error that it wraps. Unlike one from fmt.Errorf,
// it can be a variable that costs a program's start nothing.
type CauseError struct {
	Text string
	Kind *error
}

func (c *CauseError) Error() string { return (*c.Kind).Error() + c.Text }
func (c *CauseError) Unwrap() error { return *c.Kind }

// The three kinds of ErrModulus.
var (
	ErrNilModulus      error = &CauseError{", but is nil", &ErrModulus}
	ErrZeroModulus     error = &CauseError{", but is zero", &ErrModulus}
	errNegativeModulus error = &CauseError{", but is negative", &ErrModulus}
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
