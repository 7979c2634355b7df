//go:build !purego

package features

import "golang.org/x/sys/cpu"

// Present returns the features that this CPU has and this build can use.
func Present() Set {
	if cpu.ARM64.HasASIMD { // every arm64 that Go runs on has it, but GODEBUG can turn it off
		return ARM64
	}
	return 0
}
