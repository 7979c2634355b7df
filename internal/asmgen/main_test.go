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
				t.Errorf("%s is stale (read error: %v): run \"go run .\" in internal/asmgen", path, err)
			}
		}
	}
	present, err := filepath.Glob("../*/*.s")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range present {
		if !generated[path] {
			t.Errorf("%s does not come from the generator", path)
		}
	}
}
