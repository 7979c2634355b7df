//go:build !amd64 || purego

package secret

func clearSSE()    {}
func clearAVX512() {}
