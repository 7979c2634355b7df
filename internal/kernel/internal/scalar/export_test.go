//go:build (amd64 || arm64) && !purego

package scalar

var AddOrSub = addOrSub
