// Package dev holds the directives with which "go generate ./..." rebuilds every generated
// file: the assembly with the Go that calls it, and the chart in the README. The generators are
// modules of their own, which that pattern does not reach.
//
// The folders below it hold the development tools, which the library never imports.
package dev

//go:generate go run -C asmgen .
//go:generate go run -C ../../bench . -chart ../docs/speed.svg
