//go:build !unix

package testkit

import (
	"slices"
	"testing"
)

// Guarded returns a copy of x. This system gives it no guard page.
func Guarded[T any](_ testing.TB, x []T, _ bool) []T { return slices.Clone(x) }
