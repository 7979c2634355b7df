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

// probed returns the families in the table that claim constant time. The one for powers
// of two has no probes of its own, as the even moduli of all the others run on it.
func probed() (families []kernel.Family) {
	for f := range kernel.Families() {
		if f.Describe().ConstTime && f != kernel.Truncated {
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
	for _, f := range probed() {
		// A family of one word has none of these sizes: its operands travel by value.
		sizes := served(f, "128 256 512 1024 2048 3072 9800")
		if !f.Available() || len(sizes) == 0 {
			continue
		}
		if out := leftovers(append([]string{"all", f.Describe().Name}, sizes...)...); out != "" {
			t.Errorf("secrets stay on the stack:\n%s", out)
		}
	}
}
