package compat_test

import (
	"os/exec"
	"strings"
	"testing"
)

// These packages are the way in for existing programs. An import of gnark-crypto would raise the
// versions of those programs' other dependencies.
func TestNothingOfGnarkCryptoIsImported(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("needs the go command")
	}
	const gnark = "github.com/consensys/gnark-crypto"
	dependencies := func(args ...string) string {
		out, err := exec.Command("go", append([]string{"list", "-deps"}, args...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return string(out)
	}
	if !strings.Contains(dependencies("../modexp"), gnark) {
		t.Fatal("the listing does not show gnark-crypto even where it is imported")
	}
	for _, tags := range []string{"", "purego"} {
		for line := range strings.Lines(dependencies("-tags="+tags, "./...", "../consttime")) {
			if strings.HasPrefix(line, gnark) {
				t.Errorf("with the tags %q, compat or consttime imports %s", tags, line)
			}
		}
	}
}
