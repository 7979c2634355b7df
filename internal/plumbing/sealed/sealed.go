// Package sealed lets public packages share state without exporting it.
//
// A public type defined as Value[T] has no visible fields and inherits no
// methods. Only this module can convert it back and open it.
package sealed

// Value holds a T.
type Value[T any] struct{ v T }

// Seal wraps v.
func Seal[T any](v T) Value[T] { return Value[T]{v} }

// Open returns what s holds.
func (s *Value[T]) Open() *T { return &s.v }
