//go:build linux && amd64

package ctcheck

import (
	"bytes"
	"encoding/binary"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/modarith/modarith/internal/plumbing/features"
)

// checkLeftovers runs every probe on every family that needs no more than the
// features in have. find takes the probe's arguments after the mode, and returns
// the operations that leave something behind. control is named for where it does.
func checkLeftovers(t *testing.T, control string, have features.Set, find func(args ...string) string) {
	t.Helper()
	if find(control, "generic", "128") == "" {
		t.Fatal("the control was not caught")
	}
	for _, f := range probed() {
		// A family of one word has none of these sizes: its operands travel by value.
		sizes := served(f, "128 256 512 1024 2048 3072 9800")
		if !f.Available() || !have.Has(f.Describe().Needs) || len(sizes) == 0 {
			continue
		}
		if out := find(append([]string{"all", f.Describe().Name}, sizes...)...); out != "" {
			t.Errorf("secrets stay in the %s:\n%s", control, out)
		}
	}
}

func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

func TestMemoryIsWiped(t *testing.T) {
	probe := build(t, "")
	for _, place := range []string{"stack", "scratch"} {
		t.Run(place, func(t *testing.T) {
			checkLeftovers(t, place, features.Present(), func(args ...string) string {
				return output(t, command(probe, append([]string{place}, args...)...))
			})
		})
	}
}

// These are offsets in the XSAVE area, as which ptrace shows the vector registers.
const (
	xmmStart      = 160 // X0 to X15, of 16 bytes each
	xmmEnd        = xmmStart + 16*16
	enabledParts  = 464 // a bit for each part of the state that the system has
	partsInUse    = 512 // a bit for each part that is not all zero
	extendedStart = 576 // the upper parts of Z0 to Z15, Z16 to Z31, and the masks

	sseParts    = 0b0000_0010
	avx512Parts = 0b1110_0110
)

// paint is what the registers hold before an operation.
var paint = bytes.Repeat([]byte{0xa5}, 8)

// xsave gets or sets the XSAVE area, and returns as much of area as it fills.
func (tr *tracer) xsave(request uintptr, area []byte) []byte {
	v := unix.Iovec{Base: &area[0], Len: uint64(len(area))}
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, request, uintptr(tr.pid), unix.NT_X86_XSTATE, uintptr(unsafe.Pointer(&v)), 0, 0); errno != 0 {
		tr.t.Fatal(errno)
	}
	return area[:v.Len]
}

// vectorsAfterRun paints the registers that secret.Run clears, zeroes the other
// vector registers, runs the next operation, and returns what they all hold.
func (tr *tracer) vectorsAfterRun(have features.Set) []byte {
	next := func() []byte {
		if !tr.resume(unix.PTRACE_CONT) {
			tr.t.Fatal("the probe ended early")
		}
		return tr.xsave(unix.PTRACE_GETREGSET, make([]byte, 1<<14))
	}
	area, parts := next(), uint64(sseParts)
	if have.Has(features.IFMA) {
		parts = avx512Parts
	}
	painted := bytes.Repeat(paint, len(area)/len(paint))
	copy(area[xmmStart:xmmEnd-16], painted) // Go needs X15 to stay zero
	copy(area[extendedStart:], painted)
	binary.LittleEndian.PutUint64(area[partsInUse:], parts&binary.LittleEndian.Uint64(area[enabledParts:]))
	tr.xsave(unix.PTRACE_SETREGSET, area)
	area = next()
	return slices.Concat(area[xmmStart:xmmEnd], area[extendedStart:])
}

// Paint that survives shows a register that is not cleared, even if no kernel uses
// it. A difference between secrets shows one that is filled after the clearing.
func TestRegistersAreCleared(t *testing.T) {
	probe := build(t, "")
	t.Run("all features", func(t *testing.T) { checkRegisters(t, probe, features.Present(), "") })
	t.Run("without IFMA", func(t *testing.T) {
		checkRegisters(t, probe, features.Present()&^features.IFMA, ",cpu.avx512ifma=off")
	})
}

// checkRegisters runs the probe with godebug added, which leaves it the features in have.
func checkRegisters(t *testing.T, probe string, have features.Set, godebug string) {
	const patterns = 13 // as in the probe
	survey := func(args ...string) (painted, differing string) {
		cmd := command(probe, append([]string{"registers"}, args...)...)
		cmd.Env = append(cmd.Env, "GODEBUG=asyncpreemptoff=1"+godebug)
		attach(t, cmd, func(tr *tracer, labels string) {
			for label := range strings.Lines(labels) {
				first, same := tr.vectorsAfterRun(have), true
				for range patterns - 1 {
					same = bytes.Equal(first, tr.vectorsAfterRun(have)) && same
				}
				if bytes.Contains(first, paint) && !strings.Contains(label, "keeps vectors") {
					painted += "not all cleared: " + label
				}
				if !same {
					differing += "depends on the secret: " + label
				}
			}
		})
		return painted, differing
	}
	if painted, differing := survey("registers", "generic", "128"); painted == "" || differing == "" {
		t.Fatalf("the control was not caught both ways: %q, %q", painted, differing)
	}
	checkLeftovers(t, "registers", have, func(args ...string) string {
		painted, differing := survey(args...)
		return painted + differing
	})
}

// The default build is the control: it has the leak that the docs admit.
func TestPreemptionLeavesNoCopy(t *testing.T) {
	for experiment, want := range map[string]string{"noruntimesecret": "found\n", "runtimesecret": "clean\n"} {
		cmd := command(build(t, "", "GOEXPERIMENT="+experiment), "preemption")
		cmd.Env = append(cmd.Env, "GOMAXPROCS=2", "GODEBUG=asyncpreemptoff=0")
		if got := output(t, cmd); got != want {
			t.Errorf("with GOEXPERIMENT=%s, the search for the secret says %q, want %q", experiment, got, want)
		}
	}
}
