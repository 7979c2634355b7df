package fuzz_test

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

// exempt maps what is no function of its operands to the test of package consttime that covers it.
var exempt = map[string]string{
	"Modulus.Random":  "TestRandomIsUniform", // the result comes from a reader
	"RandomPrime":     "TestRandomPrime",     // likewise
	"RandomSafePrime": "TestRandomSafePrime",
	"Modulus.Clear":   "TestClear", // these have no result
	"CRT.Clear":       "TestClear",
	"FixedBase.Clear": "TestClear",
	"Nat.Format":      "TestPrintingShowsNoDigits", // the text must not depend on the value
}

// onlyConsttime imports that package and no other, which keeps type checking quick.
type onlyConsttime struct{ pkg *types.Package }

func (o onlyConsttime) Import(path string) (*types.Package, error) {
	if strings.HasSuffix(path, "/consttime") && o.pkg != nil {
		return o.pkg, nil
	}
	return nil, errors.ErrUnsupported
}

// A source is a package with its tests, and what each of its functions names.
type source struct {
	fset  *token.FileSet
	pkg   *types.Package
	names map[types.Object][]types.Object
}

func load(t *testing.T, dir string, importer onlyConsttime) source {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		t.Fatal(err)
	}
	fset := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(fset, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		file.Name.Name = strings.TrimSuffix(file.Name.Name, "_test")
		files = append(files, file)
	}
	// The missing imports cause errors. Those can hide a use, but never invent one.
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	pkg, _ := (&types.Config{Importer: importer, Error: func(error) {}}).Check(dir, fset, files, info)
	s := source{fset, pkg, map[types.Object][]types.Object{}}
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				for node := range ast.Preorder(f) {
					if id, ok := node.(*ast.Ident); ok {
						s.names[info.Defs[f.Name]] = append(s.names[info.Defs[f.Name]], info.Uses[id])
					}
				}
			}
		}
	}
	return s
}

func (s source) reach(from types.Object, reached map[types.Object]bool) {
	if from != nil && !reached[from] {
		reached[from] = true
		for _, next := range s.names[from] {
			s.reach(next, reached)
		}
	}
}

func TestAllOfConsttimeIsRegistered(t *testing.T) {
	consttime := load(t, "../consttime", onlyConsttime{})
	harness := load(t, ".", onlyConsttime{consttime.pkg})
	reached := map[types.Object]bool{}
	harness.reach(harness.pkg.Scope().Lookup("registry"), reached)

	seen := 0
	for f := range consttime.names {
		if f == nil || !f.Exported() || strings.HasSuffix(consttime.fset.File(f.Pos()).Name(), "_test.go") {
			continue
		}
		name := f.Name()
		if receiver := f.(*types.Func).Signature().Recv(); receiver != nil {
			owner := receiver.Type().String()
			name = owner[strings.LastIndex(owner, ".")+1:] + "." + name
		}
		switch test, isExempt := exempt[name]; {
		case !token.IsExported(name):
		case isExempt:
			seen++
			if reached[f] || consttime.pkg.Scope().Lookup(test) == nil {
				t.Errorf("%s is exempt, but it is registered or %s is gone", name, test)
			}
		case !reached[f]:
			t.Errorf("no registry entry uses consttime's %s", name)
		}
	}
	if seen != len(exempt) {
		t.Errorf("found %d of the %d exempt functions", seen, len(exempt))
	}
}
