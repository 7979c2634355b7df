//go:build !js

package main

// hostExp returns no contestant, as only WebAssembly has a host with long numbers.
func (inputs) hostExp() []contestant { return nil }
