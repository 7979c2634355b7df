//go:build linux && amd64

package ctcheck

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/qemutrace"
)

// These are encodings of A64 instructions.
const setDIT, clearDIT = 0xd503_415f, 0xd503_405f

func isDivision(code uint32) bool {
	return code&0x7fe0_f800 == 0x1ac0_0800 || // UDIV and SDIV
		code&0xff20_fc00 == 0x1e20_1800 || code&0xbfa0_fc00 == 0x2e20_fc00 // FDIV, on a scalar and on a vector
}

// traceARM is emulate for the arm64 probe. It also finds a kernel that runs without DIT.
func traceARM(t *testing.T, probe string, args ...string) (findings []string, functions map[string]bool) {
	dit := false
	return emulate(t, "qemu-aarch64", probe, args, func(e qemutrace.Event, function string) string {
		dit = e.Code == setDIT || dit && e.Code != clearDIT
		switch {
		case isDivision(e.Code):
			return "a division"
		case !dit && strings.HasPrefix(function, module+"internal/kernel/internal/"):
			return "no DIT"
		}
		return ""
	})
}

func TestARM64(t *testing.T) {
	probe := build(t, "", "GOARCH=arm64")
	for control, want := range map[string]string{
		"variable-time exp": "no DIT in .*runs part", "table index": "runs part", "division": "a division",
	} {
		findings, functions := traceARM(t, probe, control, "arm64", "128")
		if !regexp.MustCompile(want).MatchString(strings.Join(findings, " ")) || control == "division" && divisions(t, probe, functions) == nil {
			t.Errorf("the control %q was not caught: %q", control, findings)
		}
	}
	// The sizes reach every unrolled kernel, every chunk, the blocks, Karatsuba's method, and the
	// reduction by products; and for radix28, each unrolled width, NEON, and a second run of rows.
	for _, args := range []string{
		"all word 61", "all generic 130", "all arm64 128 256", "exp arm64 130 320 384 448 512 576 896 960 1024 2048 4096 9800",
		"mul arm64 1024 2100", "inverse arm64 1024", "halves arm64 1024 2048", "squared arm64 640",
		"all radix28 130", "exp radix28 384 448 1024 3600", "mul radix28 1024", "halves radix28 640",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			findings, functions := traceARM(t, probe, strings.Fields(args)...)
			for _, finding := range findings {
				t.Error(finding)
			}
			for _, name := range divisions(t, probe, functions) {
				t.Errorf("%s holds a division", name)
			}
		})
	}
	for _, place := range []string{"stack", "scratch", "registers"} {
		t.Run(place, func(t *testing.T) {
			t.Parallel()
			emulated := func(args ...string) *exec.Cmd {
				return command("qemu-aarch64", append([]string{"-cpu", "max", probe, place}, args...)...)
			}
			if output(t, emulated(place, "arm64", "128")) == "" {
				t.Error("the control was not caught")
			}
			for _, args := range []string{"all arm64 128 256 512 1100", "all radix28 256 512"} {
				if out := output(t, emulated(strings.Fields(args)...)); out != "" {
					t.Errorf("%s: secrets stay in the %s:\n%s", args, place, out)
				}
			}
		})
	}
}
