//go:build linux

package main

import (
	"os"
	"runtime"

	"github.com/modarith/modarith/internal/dev/qemutrace"
	"github.com/modarith/modarith/internal/dev/valgrind"
)

func mark() {
	if os.Args[1] == "emulated" {
		qemutrace.Mark()
	} else {
		runtime.Breakpoint()
	}
}

func markSecret(b []byte) { valgrind.MarkSecret(b) }

// registers is trace for a tracer that only looks at the registers at each mark, and so has
// time for more secrets.
func registers(probes []probe) { runBetweenMarks(probes, 13) }
