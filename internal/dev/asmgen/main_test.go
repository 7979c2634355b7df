package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestCommittedFilesAreCurrent(t *testing.T) {
	generated, err := renderAll()
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range generated {
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale (read error: %v): run \"go run .\" in internal/dev/asmgen", path, err)
		}
	}
	err = filepath.WalkDir("../..", func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".s" && generated[path] == nil {
			t.Errorf("%s does not come from the generator", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The Go code takes every width between the ends of these lists to have a kernel.
func TestWidthsHaveNoGaps(t *testing.T) {
	for step, lists := range map[int][][]int{1: {scalarUnrolled, scalarChunkWidths}, 2: {lanesChunkWidths}} {
		for _, widths := range lists {
			for i, width := range widths {
				if width != widths[0]+step*i {
					t.Errorf("%v does not rise in steps of %d", widths, step)
				}
			}
		}
	}
}
