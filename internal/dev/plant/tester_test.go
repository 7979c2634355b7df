package main

import (
	"os"
	"runtime"
	"testing"
	"testing/fstest"
	"time"

	"github.com/modarith/modarith/internal/dev/plant/faults"
)

func TestOutcomes(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("builds and runs assembly for linux/amd64")
	}
	const line = "\tMOVQ $1, ret+0(FP)"
	module := t.TempDir()
	err := os.CopyFS(module, fstest.MapFS{
		"go.mod":        {Data: []byte("module m\ngo 1.24\n")},
		"p/one.go":      {Data: []byte("package p\nfunc one() int\n")},
		"p/one_amd64.s": {Data: []byte("TEXT ·one(SB), $0-8\n" + line + "\n\tRET\n")},
		"p/one_test.go": {Data: []byte("package p\nimport \"testing\"\nfunc TestOne(t *testing.T) { if one() != 1 { t.Fail() } }\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(module)
	tests := newTester("amd64", t.TempDir())
	expect := func(replacement string, want outcome) {
		got, err := tests.try(faults.Fault{Path: "p/one_amd64.s", Line: 2, Original: line, Replacement: replacement})
		if got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v; want %q", replacement, got, err, want)
		}
	}
	expect(line+"; NOP", survives)
	expect("\tMOVQ $2, ret+0(FP)", caught)
	expect("\tNONSENSE", "") // what does not build is an error, not a catch
	tests.limits["p"] = 100 * time.Millisecond
	expect("\tJMP 0(PC)", hangs)
}
