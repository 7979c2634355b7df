package modexp_test

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
)

// A reference is the documentation of exported types, by names such as
// "mulmod.Modulus".
type reference map[string]*doc.Type

func readReference(packages ...string) reference {
	r := reference{}
	for _, name := range packages {
		var files []*ast.File
		positions := token.NewFileSet()
		for _, path := range testkit.Must(filepath.Glob(filepath.Join("..", name, "*.go"))) {
			files = append(files, testkit.Must(parser.ParseFile(positions, path, nil, parser.ParseComments)))
		}
		for _, typ := range testkit.Must(doc.NewFromFiles(positions, files, name)).Types {
			r[name+"."+typ.Name] = typ
		}
	}
	return r
}

// methods maps the name of each method of a type, inherited or not, to the type
// that declares it.
func (r reference) methods(typeName string) map[string]string {
	declaredBy := map[string]string{}
	if s, ok := r[typeName].Decl.Specs[0].(*ast.TypeSpec).Type.(*ast.StructType); ok {
		for _, field := range s.Fields.List {
			if field.Names == nil {
				maps.Copy(declaredBy, r.methods(qualify(types.ExprString(field.Type), typeName)))
			}
		}
	}
	for _, method := range r[typeName].Methods {
		declaredBy[method.Name] = typeName
	}
	return declaredBy
}

// qualify puts the package of typeName before name, unless name has a package.
func qualify(name, typeName string) string {
	if !token.IsExported(name) {
		return name
	}
	pkg, _, _ := strings.Cut(typeName, ".")
	return pkg + "." + name
}

// go doc does not list the methods of an embedded type, so the type's comment must.
func TestDocsLinkInheritedMethods(t *testing.T) {
	r, link := readReference("mulmod", "inverse", "modexp"), regexp.MustCompile(`\[([\w.]+)\]`)
	if r.methods("modexp.Factored")["Add"] != "mulmod.Modulus" {
		t.Fatal("the test does not see inherited methods")
	}
	for typeName, typ := range r {
		var links []string
		for _, match := range link.FindAllStringSubmatch(typ.Doc, -1) {
			links = append(links, qualify(match[1], typeName))
		}
		for method, declaredBy := range r.methods(typeName) {
			if want := declaredBy + "." + method; declaredBy != typeName && !slices.Contains(links, want) {
				t.Errorf("the comment of %s has no link to %s", typeName, want)
			}
		}
	}
}
