package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/modarith/modarith/internal/dev/plant/faults"
)

// An outcome is what the tests make of a fault.
type outcome string

const (
	survives outcome = "survives"
	caught   outcome = "caught"
	hangs    outcome = "hangs"
)

// A tester builds and runs the tests beside a fault.
type tester struct {
	arch   string
	dir    string                   // for its own files
	limits map[string]time.Duration // by package, the time after which its tests count as hung
}

func newTester(arch, dir string) *tester { return &tester{arch, dir, map[string]time.Duration{}} }

func (t *tester) try(f faults.Fault) (outcome, error) {
	pkg := path.Dir(f.Path)
	if t.limits[pkg] == 0 {
		// Without this control, a missing emulator would seem to catch every fault.
		control := f
		control.Replacement = f.Original
		if err := t.build(control); err != nil {
			return "", err
		}
		start := time.Now()
		if _, err := t.run(pkg, 10*time.Minute); err != nil {
			return "", fmt.Errorf("the tests of %s fail with no fault: %w", pkg, err)
		}
		// The margin is wide, or a survivor on a busy machine would pass for a hang.
		t.limits[pkg] = 5*time.Since(start) + 10*time.Second
	}
	if err := t.build(f); err != nil {
		return "", err
	}
	result, _ := t.run(pkg, t.limits[pkg]) // how the tests fail does not matter
	return result, nil
}

func (t *tester) binary() string { return filepath.Join(t.dir, "test") }

// build compiles the tests of the fault's package, with the fault in an overlay.
func (t *tester) build(f faults.Fault) error {
	planted, err := f.Apply(os.DirFS("."))
	if err != nil {
		return err
	}
	source, overlay := filepath.Join(t.dir, "planted.s"), filepath.Join(t.dir, "overlay.json")
	mapping, _ := json.Marshal(map[string]map[string]string{"Replace": {f.Path: source}}) // strings always encode
	for name, text := range map[string][]byte{source: planted, overlay: mapping} {
		if err := os.WriteFile(name, text, 0o600); err != nil {
			return err
		}
	}
	build := exec.Command("go", "test", "-c", "-vet=off", "-ldflags=-w", "-overlay", overlay, "-o", t.binary(), "./"+path.Dir(f.Path))
	build.Env = append(os.Environ(), "GOARCH="+t.arch)
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building %v: %w\n%s", f, err, out)
	}
	return nil
}

// run runs the tests last built. Unless they pass, the error holds their output. The limit
// is kept from outside, because Go cannot preempt a loop in assembly.
func (t *tester) run(pkg string, limit time.Duration) (outcome, error) {
	command := []string{t.binary(), "-test.failfast"}
	if t.arch != runtime.GOARCH {
		command = slices.Insert(command, 0, "qemu-aarch64")
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	test := exec.CommandContext(ctx, command[0], command[1:]...)
	test.Dir = pkg
	test.WaitDelay = time.Second // a child of the tests may hold their output open
	out, err := test.CombinedOutput()
	switch {
	case err == nil:
		return survives, nil
	case ctx.Err() != nil:
		return hangs, fmt.Errorf("%w\n%s", ctx.Err(), out)
	}
	return caught, fmt.Errorf("%w\n%s", err, out)
}
