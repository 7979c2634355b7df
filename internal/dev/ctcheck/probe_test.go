//go:build linux && amd64

package ctcheck

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/modarith/modarith/fastpath"
)

const module = "github.com/modarith/modarith/"

// build compiles the probe, and returns its path.
func build(t *testing.T, tags string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "probe")
	cmd := exec.Command("go", "build", "-tags", tags, "-o", path, "./probe")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return path
}

// command runs a program with the runtime kept quiet.
func command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), "GOGC=off", "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1")
	return cmd
}

func TestStackIsWiped(t *testing.T) {
	probe := build(t, "")
	leftovers := func(args ...string) string {
		out, err := command(probe, append([]string{"residue"}, args...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return string(out)
	}
	if leftovers("stack", "generic", "128") == "" {
		t.Fatal("the control was not caught")
	}
	for _, path := range []fastpath.Path{fastpath.Generic, fastpath.ADX, fastpath.IFMA} {
		if !path.Available() {
			continue
		}
		if out := leftovers("all", path.String(), "128", "256", "512", "1024", "2048", "3072", "9800"); out != "" {
			t.Errorf("secrets stay on the stack:\n%s", out)
		}
	}
}
