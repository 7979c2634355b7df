//go:build linux && amd64

package ctcheck

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/kernel"
)

const module = "github.com/modarith/modarith/"

// build compiles the probe, with env added to the environment, and returns its path.
func build(t *testing.T, tags string, env ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "probe")
	cmd := exec.Command("go", "build", "-tags", tags, "-ldflags=-checklinkname=0", "-o", path, "./probe")
	cmd.Env = slices.Concat(os.Environ(), env, []string{"CGO_ENABLED=0"})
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

// probed returns the families in the table that claim constant time. The one for powers
// of two has no probes of its own, as the even moduli of all the others run on it.
// The family for arm64 has its own test.
func probed() (families []kernel.Family) {
	for f := range kernel.Families() {
		if f.Describe().ConstTime && f != kernel.Truncated && f != kernel.ARM64 {
			families = append(families, f)
		}
	}
	return families
}

// served returns those of the sizes, in bits, that the family takes.
func served(f kernel.Family, sizes string) []string {
	d := f.Describe()
	return slices.DeleteFunc(strings.Fields(sizes), func(size string) bool {
		bits, _ := strconv.Atoi(size)
		return bits < d.MinOddBits || bits > cmp.Or(d.MaxBits, d.MaxOddBits, bits)
	})
}
