//go:build !purego

package features

import (
	"os"
	"testing"
)

func TestOnlyN1AndItsKinHaveASlowMultiplier(t *testing.T) {
	for id, want := range map[uint64]bool{
		0x413fd0c1: true,  // Neoverse N1
		0x414fd0b1: true,  // Cortex-A76
		0x411fd401: false, // Neoverse V1
		0x410fd4f1: false, // Neoverse V2
		0x410fd083: false, // Cortex-A72
		0x610fd0c1: false, // N1's number, from another maker
	} {
		if hasSlowMultiplier(id) != want {
			t.Errorf("the core %#x: got %t", id, !want)
		}
	}
	// qemu takes its core from this variable, and by default is none of those.
	if core, ok := os.LookupEnv("QEMU_CPU"); ok && Present().Has(SlowMultiplier) != (core == "neoverse-n1" || core == "cortex-a76") {
		t.Errorf("the features of %s are %b", core, Present())
	}
}
