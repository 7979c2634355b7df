package main

import (
	"path/filepath"

	"github.com/modarith/modarith/internal/dev/asmgen/arm64"
)

// An armUnit is a unit for arm64. If it has a namesake for amd64, it declares the same functions,
// so that the Go code around them, and the lists of widths, serve both.
type armUnit struct {
	dir, name string
	emit      func(*arm64.File)
}

var armUnits = []armUnit{
	{"kernel/internal/scalar", "fixed", func(f *arm64.File) { f.Fixed(scalarUnrolled, scalarInRegisters) }},
	{"kernel/internal/scalar", "chunk", func(f *arm64.File) { f.Chunks(scalarChunkWidths) }},
	{"kernel/internal/scalar", "block", (*arm64.File).Blocks},
	{"kernel/internal/radix28", "neon", (*arm64.File).Radix28},
	{"plumbing/features", "identity", (*arm64.File).Identity},
	{"plumbing/nat", "rows", (*arm64.File).Rows},
	{"plumbing/secret", "registers", (*arm64.File).Registers},
	{"dev/qemutrace", "vectors", (*arm64.File).VectorAccess},
}

func (u armUnit) render() (map[string][]byte, error) {
	assembly, declarations := arm64.Render(filepath.Base(u.dir), u.emit)
	path := filepath.Join("../..", u.dir, u.name+"_arm64")
	return map[string][]byte{path + ".s": assembly, path + ".go": declarations}, nil
}
