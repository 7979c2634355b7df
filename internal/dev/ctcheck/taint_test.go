//go:build linux && amd64

package ctcheck

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/features"
)

type report struct {
	Kind   string   `xml:"kind"`
	Frames []string `xml:"stack>frame>fn"`
}

// leaks runs the probe under memcheck, and returns the reports that are ours.
// The runtime draws some of its own, also while it allocates for us, and
// secret.Reveal is the one stated leak.
func leaks(t *testing.T, probe string, args ...string) []report {
	t.Helper()
	log := filepath.Join(t.TempDir(), "log.xml")
	cmd := command("valgrind", append([]string{
		"--tool=memcheck", "--error-limit=no", "--leak-check=no", "--xml=yes", "--xml-file=" + log, probe, "taint",
	}, args...)...)
	cmd.Env = append(cmd.Env, "GODEBUG=asyncpreemptoff=1,cpu.rdtscp=off") // valgrind cannot always run RDTSCP
	out, err := cmd.CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("ran ")) {
		t.Fatalf("valgrind: %v\n%s", err, out)
	}
	text, err := os.ReadFile(log)
	var parsed struct {
		Reports []report `xml:"error"`
	}
	if err := cmp.Or(err, xml.Unmarshal(text, &parsed)); err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(parsed.Reports, func(r report) bool {
		ours := slices.ContainsFunc(r.Frames, func(f string) bool { return strings.HasPrefix(f, module) || strings.HasPrefix(f, "main.controls") })
		return !strings.HasPrefix(r.Kind, "Uninit") || !ours ||
			strings.HasPrefix(r.Frames[0], "runtime.mallocgc") || r.Frames[0] == module+"internal/plumbing/secret.Reveal"
	})
}

func TestTaint(t *testing.T) {
	probe := build(t, "valgrind,assumeadx")
	// These reach each of a family's kernels. Any other family gets the default.
	const usual = "40 128 130 256 521 1024"
	special := map[kernel.Family]string{
		kernel.Word: "31 61 64",
		kernel.ADX:  "128 130 256 320 384 448 512 521 896 960 1024 2048 9800",
	}
	for _, f := range probed() {
		if f.Describe().Needs.Has(features.IFMA) { // valgrind cannot run AVX-512
			continue
		}
		path, sizes := f.Describe().Name, served(f, cmp.Or(special[f], usual))
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			for _, control := range []string{"variable-time exp", "table index"} {
				if len(leaks(t, probe, control, path, sizes[1])) == 0 {
					t.Errorf("the control %q was not caught", control)
				}
			}
			for _, r := range leaks(t, probe, append([]string{"all", path}, sizes...)...) {
				t.Errorf("%s at\n\t%s", r.Kind, strings.Join(r.Frames, "\n\t"))
			}
		})
	}
}
