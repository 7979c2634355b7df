//go:build !purego

package adx

var AddOrSub = addOrSub
