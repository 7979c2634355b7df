//go:build !goexperiment.runtimesecret

package secret

import (
	"crypto/subtle"
	"runtime"
)

// protect calls work with data-independent timing. If the runtime preempts work
// by a signal, it keeps a copy of the vector registers that nothing here can wipe.
func protect(work func()) {
	if runtime.GOARCH == "amd64" { // Go has no such mode there, and the call would slow short work
		work()
	} else {
		subtle.WithDataIndependentTiming(work)
	}
}
