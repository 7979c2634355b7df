//go:build !(amd64 || arm64) || purego

package features

// Present returns no features, as this build has no assembly.
func Present() Set { return 0 }
