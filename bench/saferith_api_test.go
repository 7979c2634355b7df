package main

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// exportedAPI lists what the package at path exports, without the names of parameters.
func exportedAPI(t *testing.T, path string) (lines []string) {
	t.Helper()
	pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	}).Import(path)
	if err != nil {
		t.Fatal(err)
	}
	add := func(name string, typ types.Type) {
		if f, ok := typ.(*types.Signature); ok {
			typ = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
		}
		lines = append(lines, name+" "+types.TypeString(typ, types.RelativeTo(pkg)))
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		add(name, object.Type())
		if _, isType := object.(*types.TypeName); !isType {
			continue
		}
		if types.Comparable(object.Type()) {
			add(name+" is comparable, as", object.Type().Underlying())
		}
		if s, ok := object.Type().Underlying().(*types.Struct); ok {
			for field := range s.Fields() {
				if field.Exported() {
					add(name+" has the field "+field.Name(), field.Type())
				}
			}
		}
		for prefix, receiver := range map[string]types.Type{"": object.Type(), "*": types.NewPointer(object.Type())} {
			for method := range types.NewMethodSet(receiver).Methods() {
				if method.Obj().Exported() {
					add(prefix+name+"."+method.Obj().Name(), method.Type())
				}
			}
		}
	}
	return lines
}

func unnamed(list *types.Tuple) *types.Tuple {
	return types.NewTuple(convert(slices.Collect(list.Variables()), func(v *types.Var) *types.Var {
		return types.NewParam(token.NoPos, nil, "", v.Type())
	})...)
}

func TestSaferithAPIsAreEqual(t *testing.T) {
	ours, theirs := exportedAPI(t, "github.com/modarith/modarith/compat/saferith"), exportedAPI(t, "github.com/cronokirby/saferith")
	if !slices.Contains(theirs, "*Nat.Exp func(*Nat, *Nat, *Modulus) *Nat") {
		t.Fatalf("the listing lacks even Exp: %q", theirs)
	}
	for _, line := range theirs {
		if !slices.Contains(ours, line) {
			t.Errorf("missing: %s", line)
		}
	}
	for _, line := range ours {
		if !slices.Contains(theirs, line) {
			t.Errorf("extra: %s", line)
		}
	}
}
