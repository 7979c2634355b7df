//go:build !goexperiment.runtimesecret

package secret

import "crypto/subtle"

// protect calls work with data-independent timing. If the runtime preempts work
// by a signal, it keeps a copy of the vector registers that nothing here can wipe.
func protect(work func()) { subtle.WithDataIndependentTiming(work) }
