//go:build goexperiment.runtimesecret

package secret

import (
	"crypto/subtle"
	runtimesecret "runtime/secret"
)

// protect calls work with data-independent timing, and in the runtime's secret
// mode. In that mode a signal never preempts work, so the runtime does not copy
// the vector registers to its own buffers.
func protect(work func()) {
	runtimesecret.Do(func() { subtle.WithDataIndependentTiming(work) })
}
