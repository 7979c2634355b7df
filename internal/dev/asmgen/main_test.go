package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestCommittedAssemblyIsCurrent(t *testing.T) {
	generated := map[string]bool{}
	for _, u := range units {
		files, err := u.render()
		if err != nil {
			t.Fatal(err)
		}
		for path, want := range files {
			generated[path] = true
			if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
				t.Errorf("%s is stale (read error: %v): run \"go run .\" in internal/dev/asmgen", path, err)
			}
		}
	}
	err := filepath.WalkDir("../..", func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".s" && !generated[path] {
			t.Errorf("%s does not come from the generator", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
