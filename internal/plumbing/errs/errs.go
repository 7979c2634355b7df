// Package errs holds the errors that several public packages share.
package errs

import (
	"errors"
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
	ErrNegativeModulus error = &CauseError{Kind: &ErrModulus, After: ", but is negative"}
)
