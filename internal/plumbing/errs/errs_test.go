package errs_test

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

func TestOfKindKeepsItsMessage(t *testing.T) {
	err := errs.OfKind(&errs.ErrArgument, "too long")
	if err.Error() != "too long" || !errors.Is(err, errs.ErrArgument) || errors.Is(err, errs.ErrNil) {
		t.Errorf("got %q, which wraps %v", err, errors.Unwrap(err))
	}
}

// markers are errors that a package uses within itself, and never returns.
var markers = []string{"modexp.errUnfinished", "fuzz.errNoResult"}

// A library is the parsed source of the public packages and of what they import
// from this module, without the tests.
type library struct {
	positions *token.FileSet
	files     map[string]*ast.File // by path from the module's root
}

func parseLibrary(t *testing.T) library {
	root, l := os.DirFS("../../.."), library{token.NewFileSet(), map[string]*ast.File{}}
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{"bench", "cmd", "examples", "internal/dev", "scripts"}, name):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(root, name)
		if err == nil {
			l.files[name], err = parser.ParseFile(l.positions, name, text, parser.SkipObjectResolution)
		}
		return err
	})
	if err != nil || l.files["mulmod/mulmod.go"] == nil {
		t.Fatalf("cannot read the library's source: error %v", err)
	}
	return l
}

// variables calls visit for each variable outside a function that has a value.
func (l library) variables(visit func(name string, exported bool, value ast.Expr)) {
	for filename, file := range l.files {
		for _, decl := range file.Decls {
			group, ok := decl.(*ast.GenDecl)
			if !ok || group.Tok != token.VAR {
				continue
			}
			for _, spec := range group.Specs {
				spec := spec.(*ast.ValueSpec)
				for i, value := range spec.Values {
					name := spec.Names[i]
					visit(file.Name.Name+"."+name.Name, name.IsExported() && !strings.Contains(filename, "internal/"), value)
				}
			}
		}
	}
}

// An error matches an exported name if it is one, or wraps an error that does. So
// it is enough that errors.New makes only exported variables, and that every other
// way to make an error wraps one.
func TestEveryErrorHasAnExportedName(t *testing.T) {
	l := parseLibrary(t)
	reachable := slices.Clone(markers)
	l.variables(func(name string, exported bool, value ast.Expr) {
		if exported { // in "var ErrNil = errs.ErrNil", users can reach both
			reachable = append(reachable, name, types.ExprString(value))
		}
	})
	named := map[ast.Expr]bool{}
	l.variables(func(name string, _ bool, value ast.Expr) { named[value] = slices.Contains(reachable, name) })

	methods := map[string][]string{} // by receiver
	for _, file := range l.files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Recv != nil {
					receiver := file.Name.Name + "." + strings.TrimPrefix(types.ExprString(n.Recv.List[0].Type), "*")
					methods[receiver] = append(methods[receiver], n.Name.Name)
				}
			case *ast.CallExpr:
				if f := types.ExprString(n.Fun); f == "errors.New" && !named[n] || f == "fmt.Errorf" && !wraps(n.Args[0]) {
					t.Errorf("%v: this error wraps no exported name; use errs.OfKind", l.positions.Position(n.Pos()))
				}
			}
			return true
		})
	}
	for receiver, names := range methods {
		if slices.Contains(names, "Error") && !slices.Contains(names, "Unwrap") {
			t.Errorf("the error type %s has no method Unwrap", receiver)
		}
	}
}

// wraps reports whether a format, which may be a sum of literals, has the verb %w.
func wraps(format ast.Expr) bool { return strings.Contains(types.ExprString(format), "%w") }

// fmt would run when a program starts, whereas the compiler lays out the results of
// errors.New and errs.OfKind as data.
func TestNoErrorVariableIsFormatted(t *testing.T) {
	parseLibrary(t).variables(func(name string, _ bool, value ast.Expr) {
		if text := types.ExprString(value); strings.Contains(strings.ToLower(name), ".err") && strings.Contains(text, "fmt.") {
			t.Errorf("%s is formatted at start-up; use errs.OfKind with a constant", name)
		}
	})
}
