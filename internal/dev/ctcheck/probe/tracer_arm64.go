//go:build linux

package main

import (
	"fmt"
	"log"
	"slices"
	_ "unsafe" // for go:linkname

	"github.com/modarith/modarith/internal/dev/qemutrace"
)

//go:linkname ditSupported internal/runtime/sys.DITSupported
var ditSupported bool

// qemu 7.2 has DIT, but does not tell programs so.
func init() { ditSupported = true }

func mark() { qemutrace.Mark() }

func markSecret([]byte) { log.Fatal("taint tracking needs amd64") }

// registers prints the probes that leave a vector register as it was, or dependent on a secret.
// qemu does not show the registers to a tracer, so the probe reads its own.
func registers(probes []probe) {
	const paint = 0xa5a5_a5a5_a5a5_a5a5
	var painted, first, after [64]uint64
	for i := range painted {
		painted[i] = paint
	}
	for _, p := range probes {
		for pattern := 0; pattern < 13 && !p.allocates && !p.taintOnly; pattern++ {
			p.fill(pattern)
			p.run() // so that the next run finds its scratch
			qemutrace.SetVectors(&painted)
			p.run()
			qemutrace.Vectors(&after)
			if pattern == 0 {
				first = after
			}
			if after != first || !p.keepsVectors && slices.Contains(after[:], paint) {
				fmt.Println(p.label)
				break
			}
		}
	}
}
