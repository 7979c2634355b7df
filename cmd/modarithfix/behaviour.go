package main

// This file finds what a higher go line changes that no setting can keep.

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A finding is a line that the compiler or vet prints about a place in the code.
type finding struct {
	position token.Position
	message  string
}

func (f finding) String() string { return shortPosition(f.position) + ": " + f.message }

var findingLine = regexp.MustCompile(`(?m)^(?:vet: )?(\S.*?\.go):(\d+):\d+: (.*?)\r?$`)

// truePaths undoes any -trimpath in GOFLAGS. With that, findings name no file here, or come from the cache
// with the paths of another copy of the code.
const truePaths = "-trimpath=false"

// findings reads them from a log, and returns each once.
func findings(log string) (all []finding) {
	for _, match := range findingLine.FindAllStringSubmatch(log, -1) {
		path, _ := filepath.Abs(match[1]) // the go command has run here, so this folder exists
		line, _ := strconv.Atoi(match[2])
		if f := (finding{token.Position{Filename: path, Line: line}, match[3]}); !slices.Contains(all, f) {
			all = append(all, f)
		}
	}
	return all
}

// vet returns what go vet finds in the folders of a build.
func vet(ctx context.Context, b *build) []finding {
	if len(b.folders()) == 0 {
		return nil
	}
	_, log, _ := runGo(ctx, "", append([]string{"vet", truePaths}, b.folders()...)...) // it fails if it finds anything
	return findings(log)
}

// newFindings returns the findings that were not there before. The rewrite moves lines, so it compares only
// files and messages.
func newFindings(before, after []finding) (added []finding) {
	before = slices.Clone(before)
	for _, f := range after {
		i := slices.IndexFunc(before, func(old finding) bool {
			return old.position.Filename == f.position.Filename && old.message == f.message
		})
		if i < 0 {
			added = append(added, f)
		} else {
			before = slices.Delete(before, i, i+1)
		}
	}
	return added
}

// perTurnGo is the release from which each turn of a loop has variables of its own.
const perTurnGo = "1.22"

// A variable that stays on the stack can outlive its turn too, in a closure that a later line calls.
var loopVariable = regexp.MustCompile(`^loop variable (\S+) now per-iteration`)

// changedLoops returns the loops of those modules whose variables may outlive a turn. Only for them does
// it matter that each turn now has its own. The compiler knows which they are, and tells on request.
func (w *workspace) changedLoops(ctx context.Context, b *build, modules []*mainModule) (loops []finding, err error) {
	if !slices.ContainsFunc(modules, func(m *mainModule) bool { return isOlder(m.goLine(), perTurnGo) }) || len(b.folders()) == 0 {
		return nil, nil
	}
	_, log, err := runGo(ctx, "", append([]string{"list", "-export", "-test", "-buildvcs=false", truePaths, "-gcflags=-d=loopvar=2"}, b.folders()...)...)
	for _, f := range findings(log) {
		match, m := loopVariable.FindStringSubmatch(f.message), w.owner(f.position.Filename)
		if match == nil || !slices.Contains(modules, m) || !isOlder(m.goLine(), perTurnGo) {
			continue
		}
		if f.message = "variable " + match[1]; !slices.Contains(loops, f) && !servesOnlySubtests(f.position, match[1]) {
			loops = append(loops, f)
		}
	}
	return loops, err
}

// servesOnlySubtests reports whether the variable of a test's loop is kept only by functions that are passed
// to t.Run, and are not parallel. Those end within the turn, which the compiler cannot know.
func servesOnlySubtests(loop token.Position, variable string) bool {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, loop.Filename, nil, parser.SkipObjectResolution)
	if err != nil || !strings.HasSuffix(loop.Filename, "_test.go") {
		return false
	}
	for node := range ast.Preorder(file) {
		if statement, ok := node.(*ast.RangeStmt); ok && fset.Position(node.Pos()).Line == loop.Line {
			return keptOnlyByRun(statement.Body, variable)
		}
	}
	return false
}

func keptOnlyByRun(body *ast.BlockStmt, variable string) bool {
	mentions := func(node ast.Node) bool {
		for inner := range ast.Preorder(node) {
			if id, ok := inner.(*ast.Ident); ok && id.Name == variable {
				return true
			}
		}
		return false
	}
	subtests := map[ast.Node]bool{}
	for node := range ast.Preorder(body) {
		switch node := node.(type) {
		case *ast.CallExpr:
			if selector, ok := node.Fun.(*ast.SelectorExpr); ok && selector.Sel.Name == "Run" && len(node.Args) == 2 {
				subtests[node.Args[1]] = true
				for inner := range ast.Preorder(node.Args[1]) {
					if deferred, ok := inner.(*ast.DeferStmt); ok { // it ends with the subtest
						subtests[deferred.Call.Fun] = true
					}
				}
			}
		case *ast.SelectorExpr:
			if node.Sel.Name == "Parallel" {
				return false
			}
		case *ast.GoStmt:
			return false
		case *ast.FuncLit:
			if !subtests[node] && mentions(node) {
				return false
			}
		case *ast.UnaryExpr:
			if node.Op == token.AND && mentions(node) {
				return false
			}
		}
	}
	return len(subtests) > 0
}
