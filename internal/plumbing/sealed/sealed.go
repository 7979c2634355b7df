// Package sealed lets public packages share state without exporting it.
//
// A sealed type is a public struct whose only field is unexported and holds the
// state. Other packages of this module reach that field through here. Go allows the
// conversion because the two types have the same layout, which TestLayouts checks for
// every sealed type.
package sealed

import "unsafe"

// Open returns the state that p holds.
func Open[State, Public any](p *Public) *State { return (*State)(unsafe.Pointer(p)) }

// Seal returns the public value that holds s.
func Seal[Public, State any](s State) (p Public) {
	*Open[State](&p) = s
	return p
}
