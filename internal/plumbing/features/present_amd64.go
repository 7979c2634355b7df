//go:build !purego

package features

import "golang.org/x/sys/cpu"

// Present returns the features that this CPU has and this build can use.
func Present() Set { return present }

var present = detect()

func detect() (s Set) {
	x := &cpu.X86
	if x.HasADX && x.HasBMI2 {
		s |= ADX
	}
	if x.HasAVX && x.HasAVX2 {
		s |= AVX2
	}
	// GODEBUG turns each of these off alone, without those that depend on it.
	if x.HasAVX && x.HasAVX512 && x.HasAVX512IFMA && x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL {
		s |= IFMA
	}
	return s
}
