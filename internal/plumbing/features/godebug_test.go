package features_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/features"
)

func TestGODEBUGTurnsOffWhatDependsOnAFeature(t *testing.T) {
	if os.Getenv("PRINT_FEATURES") != "" {
		fmt.Println("features:", features.Present().Names())
		return
	}
	if features.Present() == 0 || runtime.GOARCH != "amd64" {
		t.Skip("no feature that depends on another")
	}
	for off, gone := range map[string]string{"avx512": "ifma", "avx512f": "ifma", "avx512vl": "ifma", "avx512ifma": "ifma", "avx": "avx", "bmi2": "adx"} {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), "PRINT_FEATURES=1", "GODEBUG=cpu."+off+"=off")
		out, err := cmd.Output()
		if err != nil || !bytes.HasPrefix(out, []byte("features:")) || bytes.Contains(out, []byte(gone)) {
			t.Errorf("with %s off: %s, error %v", off, out, err)
		}
	}
}
