//go:build !(amd64 || arm64) || purego

package secret

func clearVectors() {}
