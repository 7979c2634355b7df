package main

import (
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"
)

const (
	saferithPath       = "github.com/cronokirby/saferith"
	compatSaferithPath = compatPath + "/saferith"
)

// sharesSaferith returns a package of a dependency whose exported names involve saferith's types, or "". Values
// pass between it and the program, so both must keep the same package.
func (p *program) sharesSaferith() string {
	for pkg := range packages.Postorder(p.roots) {
		if pkg.Imports[saferithPath] == nil || pkg.Module == nil || pkg.Module.Main {
			continue
		}
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); strings.Contains(signatures(object), saferithPath+".") {
				return pkg.PkgPath
			}
		}
	}
	return ""
}

// signatures spells out the types through which values can enter and leave an object. An unexported type
// counts too, since an exported function may return it.
func signatures(object types.Object) (text string) {
	name, isType := object.(*types.TypeName)
	if !isType {
		if object.Exported() {
			return object.Type().String()
		}
		return ""
	}
	if fields, ok := name.Type().Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			text += signatures(field)
		}
	} else {
		text = name.Type().Underlying().String()
	}
	for method := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		text += signatures(method.Obj())
	}
	return text + types.Unalias(name.Type()).String()
}

// saferithFiles returns the files of the roots that import saferith. It takes generated files, and those
// that this build leaves out, since all of a package must agree on its types.
func (p *program) saferithFiles() (paths []string) {
	for _, pkg := range p.roots {
		for _, path := range slices.Concat(pkg.GoFiles, pkg.IgnoredFiles) {
			if text, err := os.ReadFile(path); err == nil && strings.HasSuffix(path, ".go") && saferithEdits(text) != nil {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// saferithEdits replaces the import in a text whose positions count from 1.
func saferithEdits(text []byte) (edits []analysis.TextEdit) {
	file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly) // whatever parses counts
	for _, spec := range file.Imports {
		if importPath(spec) == saferithPath {
			edits = append(edits, analysis.TextEdit{Pos: spec.Path.Pos(), End: spec.Path.End(), NewText: []byte(strconv.Quote(compatSaferithPath))})
		}
	}
	return edits
}

// withSaferith adds the change of the import in those files to the other changes.
func withSaferith(changes []*change, paths []string) ([]*change, error) {
	for _, path := range paths {
		i := slices.IndexFunc(changes, func(c *change) bool { return c.path == path })
		if i < 0 {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			i, changes = len(changes), append(changes, &change{path: path, old: text, new: text})
		}
		changes[i].new = edited(changes[i].new, 1, saferithEdits(changes[i].new))
	}
	return changes, nil
}
