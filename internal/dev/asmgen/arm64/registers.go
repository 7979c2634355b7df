package arm64

// Registers emits the function that takes secrets out of the vector registers.
func (f *File) Registers() {
	f.function("clearVectors", "func()", "zeroes V0 to V31.", func() {
		for v := range 32 {
			f.op("VMOVI $0, V%d.B16", v)
		}
	})
}

// VectorAccess emits what the constant-time checks need to see that Registers works.
func (f *File) VectorAccess() {
	each := func(format string) func() {
		return func() {
			words := f.arg("words")
			for v := 0; v < 32; v += 2 {
				f.op(format, 16*v, words, v, v+1)
			}
		}
	}
	f.function("SetVectors", "func(words *[64]uint64)", "loads V0 to V31.", each("FLDPQ %d(%s), (F%d, F%d)"))
	f.function("Vectors", "func(words *[64]uint64)", "stores V0 to V31.", each("FSTPQ (F%[3]d, F%[4]d), %[1]d(%[2]s)"))
}
