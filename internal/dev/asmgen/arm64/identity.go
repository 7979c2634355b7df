package arm64

// Identity emits the function that tells which kind of core is running.
func (f *File) Identity() {
	f.function("mainID", "func() uint64", "returns the register MIDR_EL1. Only a system that says so lets a program read it.", func() {
		id := f.take()
		f.op("MRS MIDR_EL1, %s", id)
		f.result(id)
	})
}
