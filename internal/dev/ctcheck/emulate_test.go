//go:build linux && amd64

package ctcheck

import (
	"debug/elf"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/qemutrace"
)

// parting returns where two runs first differ, or "".
func parting(a, b []qemutrace.Event, name func(pc uint64) string) string {
	var pc uint64
	for i := range min(len(a), len(b)) {
		if !a[i].Access {
			pc = a[i].Address
		}
		if a[i] != b[i] {
			return fmt.Sprintf("runs part at event %d, in %s", i, name(pc))
		}
	}
	if len(a) != len(b) {
		return "one run is longer"
	}
	return ""
}

// emulate does what trace does, under qemu. That is a hundred times as fast as stepping, but has
// no AVX-512. fault sees every instruction that runs, and says what is wrong with it, if anything.
func emulate(t *testing.T, emulator, probe string, args []string, fault func(e qemutrace.Event, function string) string) (findings []string, functions map[string]bool) {
	t.Helper()
	name, seen := symbols(t, probe), map[uint64]string{}
	type difference struct{ exact, inOurCode string } // from the first of an operation's three runs
	var differences []difference
	var first, firstOurs []qemutrace.Event
	functions = map[string]bool{}
	labels, err := qemutrace.Run(emulator, "max", func(region []qemutrace.Event) {
		var ours []qemutrace.Event
		for _, e := range region {
			if e.Access {
				continue
			}
			function, known := seen[e.Address]
			if !known {
				function = name(e.Address)
				seen[e.Address], functions[function] = function, true
			}
			if strings.HasPrefix(function, module) {
				ours = append(ours, e)
			}
			if f := fault(e, function); f != "" && !dividesOnlyLengths(function) && !slices.Contains(findings, f+" in "+function) {
				findings = append(findings, f+" in "+function)
			}
		}
		if len(differences)%3 == 0 {
			first, firstOurs = slices.Clone(region), ours
		}
		differences = append(differences, difference{parting(first, region, name), parting(firstOurs, ours, name)})
	}, probe, append([]string{"emulated"}, args...)...)
	if err != nil || len(differences) != 3*strings.Count(labels, "\n") {
		t.Fatalf("%d runs of\n%s%v", len(differences), labels, err)
	}
	for i, label := range slices.Collect(strings.Lines(labels)) {
		for _, d := range differences[3*i : 3*i+3] {
			if strings.Contains(label, "allocates") { // so its addresses, and the allocator's steps, differ
				d.exact = d.inOurCode
			}
			if d.exact != "" {
				findings = append(findings, strings.TrimSpace(label)+": "+d.exact)
			}
		}
	}
	return findings, functions
}

// emulateAMD64 is emulate for the probe of this machine's kind.
func emulateAMD64(t *testing.T, probe string, args ...string) (findings []string, functions map[string]bool) {
	file, err := elf.Open(probe)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	section, decoded := file.Section(".text"), map[uint64]bool{}
	text, err := section.Data()
	if err != nil {
		t.Fatal(err)
	}
	return emulate(t, "qemu-x86_64", probe, args, func(e qemutrace.Event, _ string) string {
		if decoded[e.Address] {
			return ""
		}
		decoded[e.Address] = true
		return decode(text[e.Address-section.Addr:][:16]).forbidden
	})
}
