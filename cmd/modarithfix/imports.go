package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// declarations returns the top-level names, and the methods as "Type.Method", of package
// pkg in the folder of filename. It reads every file, since an import must not collide
// with a name that only tests or other platforms declare.
func declarations(filename, pkg string) (map[string]bool, error) {
	dir := filepath.Dir(filename)
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		// A file outside the build may be broken. Whatever parses of it still counts.
		file, _ := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, entry.Name()), nil, parser.SkipObjectResolution)
		if file == nil || file.Name.Name != pkg {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				names[receiverPrefix(node)+node.Name.Name] = true
			case *ast.TypeSpec:
				names[node.Name.Name] = true
			case *ast.ValueSpec:
				for _, name := range node.Names {
					names[name.Name] = true
				}
			}
			return false
		})
	}
	return names, nil
}

// receiverPrefix returns "Type." for a method, and "" for a function.
func receiverPrefix(function *ast.FuncDecl) string {
	if function.Recv.NumFields() > 0 {
		for node := range ast.Preorder(function.Recv.List[0].Type) {
			if id, ok := node.(*ast.Ident); ok {
				return id.Name + "."
			}
		}
	}
	return ""
}

// importName returns a name for compat that nothing hides at any site, and whether the
// file already imports it under that name.
func (r *rewriter) importName() (name string, imported bool) {
	scope := r.TypesInfo.Scopes[r.file]
	meansEverywhere := func(name string, want types.Object) bool {
		return !slices.ContainsFunc(r.sites, func(s site) bool {
			_, got := scope.Innermost(s.start).LookupParent(name, s.start)
			return got != want
		})
	}
	for _, spec := range r.file.Imports {
		if pkg := r.TypesInfo.PkgNameOf(spec); pkg.Imported().Path() == compatPath && meansEverywhere(pkg.Name(), pkg) {
			return pkg.Name(), true
		}
	}
	name = "compat"
	for n := 2; r.declared[name] || !meansEverywhere(name, nil); n++ {
		name = "compat" + strconv.Itoa(n)
	}
	return name, false
}

// fixImports imports compat if need be, and drops an import of math/big whose last use
// the edits remove.
func (r *rewriter) fixImports(name string, imported bool) {
	line := strconv.Quote(compatPath)
	if name != "compat" {
		line = name + " " + line
	}
	var last *ast.GenDecl
	for _, decl := range r.file.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.IMPORT {
			break
		}
		last = decl
		for _, spec := range decl.Specs {
			spec := spec.(*ast.ImportSpec)
			switch {
			case !r.becomesUnused(spec):
			case !imported:
				r.replace(spec.Pos(), endOf(spec), line)
				imported = true
			case len(decl.Specs) == 1:
				r.replace(decl.Pos(), max(decl.End(), endOf(spec)), "")
			default:
				r.replace(spec.Pos(), endOf(spec), "")
			}
		}
	}
	switch {
	case imported:
	case last == nil:
		end := r.file.Name.End()
		for _, comment := range r.comments(end, r.file.Decls[0].Pos()) {
			if r.Fset.Position(comment.Pos()).Line == r.Fset.Position(end).Line {
				end = comment.End()
			}
		}
		r.replace(end, end, "\n\nimport "+line+"\n")
	case last.Rparen.IsValid():
		r.replace(last.Rparen, last.Rparen, "\n"+line+"\n")
	default:
		spec := last.Specs[0].(*ast.ImportSpec)
		r.replace(spec.Pos(), spec.Pos(), "(\n")
		r.replace(endOf(spec), endOf(spec), "\n\n"+line+"\n)")
	}
}

// endOf returns the end of an import, with the comment on its line.
func endOf(spec *ast.ImportSpec) token.Pos {
	if spec.Comment != nil {
		return spec.Comment.End()
	}
	return spec.End()
}

// becomesUnused reports whether spec imports math/big, and the edits remove all its uses.
func (r *rewriter) becomesUnused(spec *ast.ImportSpec) bool {
	pkg := r.TypesInfo.PkgNameOf(spec)
	if pkg.Imported().Path() != "math/big" || pkg.Name() == "_" {
		return false
	}
	for node := range ast.Preorder(r.file) {
		id, _ := node.(*ast.Ident)
		object := r.TypesInfo.Uses[id]
		uses := object == pkg || pkg.Name() == "." && object != nil && object.Parent() == pkg.Imported().Scope()
		if uses && !r.removes(id.Pos()) {
			return false
		}
	}
	return true
}

func (r *rewriter) removes(pos token.Pos) bool {
	for _, edit := range r.edits {
		if edit.Pos <= pos && pos < edit.End {
			return true
		}
	}
	return false
}
