package kernel_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
)

const (
	module   = "github.com/modarith/modarith/"
	families = "internal/kernel/internal/"
)

// layers are the folders of internal/ from the bottom up. The public packages lie above.
var layers = []string{"internal/plumbing/", families, "internal/kernel/", "internal/kernel/gnarklink/", "internal/kernel/plan/", "internal/rings/", "internal/numtheory/"}

// layerOf returns the layer of a package's folder, or -1 if it is internal and in none.
func layerOf(dir string) int {
	for i, layer := range slices.Backward(layers) {
		if dir+"/" == layer || layer != "internal/kernel/" && strings.HasPrefix(dir, layer) {
			return i
		}
	}
	if strings.HasPrefix(dir, "internal/") {
		return -1
	}
	return len(layers)
}

// importFault returns why the package in the folder from may not import that in to, or "".
func importFault(from, to string) string {
	switch {
	case strings.HasPrefix(to, "internal/dev/"):
		return "the development tools are not for the library"
	case layerOf(from) < 0 || layerOf(to) < 0:
		return "one of them is in no layer"
	case to == "internal/kernel/gnarklink" && from != "fastpath":
		return "only the package that names the paths links gnark-crypto"
	case layerOf(to) > layerOf(from):
		return "imports must point down the layers"
	case strings.HasPrefix(from, families) && strings.HasPrefix(to, families):
		return "a family must not know another"
	}
	return ""
}

// This parses every file but the tests, so that it covers all architectures and build tags.
func TestImportsPointDown(t *testing.T) {
	const root = "../.."
	checked := 0
	err := filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		file := filepath.ToSlash(testkit.Must(filepath.Rel(root, name)))
		if entry.IsDir() && name != root && (file == "internal/dev" || file == "bench" || entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return nil
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			if to, ours := strings.CutPrefix(testkit.Must(strconv.Unquote(spec.Path.Value)), module); ours {
				checked++
				if why := importFault(path.Dir(file), to); why != "" {
					t.Errorf("%s imports %s: %s", file, to, why)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports, error %v", checked, err)
	}
}
