//go:build linux && amd64

package ctcheck

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestEveryConstTimeFunctionHasAProbe(t *testing.T) {
	probes := strings.Split(output(t, command(build(t, ""), "list", "all", "word", "61")), "\n")
	files, err := filepath.Glob("../../../consttime/*.go")
	if err != nil || len(files) == 0 {
		t.Fatalf("no source of package consttime: %v", err)
	}
	for _, path := range files {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if !ok || !f.Name.IsExported() || strings.HasSuffix(path, "_test.go") || strings.HasSuffix(f.Name.Name, "VarTime") {
				continue
			}
			name := f.Name.Name
			if f.Recv != nil {
				name = strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*") + "." + name
			}
			// The type unencodable is an empty struct, so its methods can reach no secret.
			if !slices.Contains(probes, name) && !strings.HasPrefix(name, "unencodable.") {
				t.Errorf("consttime.%s has no probe", name)
			}
		}
	}
}
