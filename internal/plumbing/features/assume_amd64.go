//go:build assumeadx && !purego

package features

// The taint check builds with this tag: valgrind runs ADX, but hides it from CPUID.
func init() { present |= ADX }
