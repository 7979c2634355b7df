//go:build linux && amd64

package ctcheck

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestEverySaferithFunctionHasAProbe(t *testing.T) {
	probes := strings.Split(output(t, command(build(t, ""), "list", "all", "word", "61")), "\n")
	doc := output(t, exec.Command("go", "doc", "-all", module+"compat/saferith"))
	functions := regexp.MustCompile(`(?m)^func (?:\(\w+ \*?(\w+)\) )?(\w+)\(`).FindAllStringSubmatch(doc, -1)
	if len(functions) == 0 {
		t.Fatalf("no function in:\n%s", doc)
	}
	for _, f := range functions {
		name := strings.Replace("saferith."+f[1]+"."+f[2], "..", ".", 1)
		// Only the conversions to and from big.Int make no promise.
		if f[2] != "Big" && f[2] != "SetBig" && !slices.Contains(probes, name) {
			t.Errorf("%s has no probe", name)
		}
	}
}

// The results are the same either way, so only a trace shows that a square is prepared as one.
func TestSaferithPreparesSquaresFromTheirRoots(t *testing.T) {
	probe := build(t, "")
	for operation, want := range map[string]bool{"saferith.a square": true, "saferith.no square": false} {
		_, functions := emulateAMD64(t, probe, operation, "word", "61")
		if got := functions[module+"consttime.(*Modulus).Squared"]; got != want {
			t.Errorf("%s: a call of Squared is %v, want %v", operation, got, want)
		}
	}
}
