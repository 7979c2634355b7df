// Package errs holds the errors that several public packages share, and the way to
// make an error that matches one of them.
//
// Every error that reaches a user matches an exported name under errors.Is. This
// package's tests read the library's source to see that it does.
package errs

import "errors"

// The kinds of error. The public package that exports each one documents it.
var (
	// ErrModulus is mulmod.ErrModulus.
	ErrModulus = errors.New("modulus must be positive")
	// ErrNil is mulmod.ErrNil.
	ErrNil = errors.New("operand or output is nil")
	// ErrUnprepared is mulmod.ErrUnprepared.
	ErrUnprepared = errors.New("the receiver did not come from its constructor")
	// ErrArgument is mulmod.ErrArgument.
	ErrArgument = errors.New("argument outside its domain")
	// ErrUnsupported is fastpath.ErrUnsupported.
	ErrUnsupported = errors.New("path cannot serve")
	// ErrNotPrime is prime.ErrNotPrime.
	ErrNotPrime = errors.New("not prime")
)

// The three causes of ErrModulus.
var (
	ErrNilModulus      = OfKind(&ErrModulus, "modulus must be positive, but is nil")
	ErrZeroModulus     = OfKind(&ErrModulus, "modulus must be positive, but is zero")
	ErrNegativeModulus = OfKind(&ErrModulus, "modulus must be positive, but is negative")
)

// OfKind returns an error that says message and nothing else, and that matches *kind
// under errors.Is.
//
// It takes the kind's address because the linker knows that, whereas the value of
// another variable can be read only at run time. So a variable that is set to OfKind
// of a constant message is plain data, and costs a program's start nothing.
func OfKind(kind *error, message string) error { return &kindError{kind, message} }

type kindError struct {
	kind    *error
	message string
}

func (e *kindError) Error() string { return e.message }
func (e *kindError) Unwrap() error { return *e.kind }
