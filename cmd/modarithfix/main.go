// Modarithfix moves a program's costly calls of math/big to package compat.
//
//	modarithfix ./...             # list the calls
//	modarithfix -fix -diff ./...  # show the change
//	modarithfix -fix ./...        # make it
package main

import (
	"go/ast"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
)

const (
	modulePath = "github.com/modarith/modarith"
	compatPath = modulePath + "/compat"
)

var analyzer = &analysis.Analyzer{
	Name: "modarithfix",
	Doc: `move costly calls of math/big to modarith's package compat

It finds Exp, ModInverse, ModSqrt, GCD, ProbablyPrime and Jacobi by type, and
Mod of a temporary product. With -fix it rewrites them and the imports.`,
	Run:       run,
	FactTypes: []analysis.Fact{new(fromSource)},
}

// fromSource is a fact that is never stated. Declaring one makes the driver read
// dependencies from source, and not from the compiler's export data, whose format is
// newer in Go 1.27 than any x/tools that builds with Go 1.24 can read.
type fromSource struct{}

func (*fromSource) AFact() {}

func main() { singlechecker.Main(analyzer) }

func run(pass *analysis.Pass) (any, error) {
	if belowCompat(pass) {
		return nil, nil
	}
	for _, file := range pass.Files {
		// A file that imports "C" arrives as cgo's output, so this leaves it out too.
		if ast.IsGenerated(file) {
			continue
		}
		if err := rewrite(pass, file); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// belowCompat reports whether the package belongs to the standard library or to a module
// that compat imports, where importing compat could close a cycle.
func belowCompat(pass *analysis.Pass) bool {
	path := strings.TrimSuffix(pass.Pkg.Path(), "_test")
	if pass.Module == nil || pass.Module.Path == "" {
		return path != "command-line-arguments"
	}
	switch pass.Module.Path {
	case modulePath, "github.com/consensys/gnark-crypto", "github.com/holiman/uint256",
		"github.com/bits-and-blooms/bitset", "golang.org/x/sys":
		return true
	}
	return false
}
