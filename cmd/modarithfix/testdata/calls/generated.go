// Code generated for a test. DO NOT EDIT.

package calls

var _ = next().ProbablyPrime(1)
