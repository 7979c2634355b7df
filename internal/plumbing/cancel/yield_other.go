//go:build !wasm

package cancel

// letOthersRun has nothing to do where the runtime preempts goroutines.
func letOthersRun() {}
