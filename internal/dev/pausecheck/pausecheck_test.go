package pausecheck

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/modarith/modarith/"

// bounded lists the functions whose loops over assembly need no check, with what
// keeps them short.
var bounded = map[string]string{
	"scalar.mulSchoolbook":    "tuning.MulKaratsubaLimbs and MulLowSplitLimbs",
	"scalar.sqrSchoolbook":    "tuning.SqrKaratsubaLimbs",
	"scalar.reduceSchoolbook": "tuning.ReduceByProductsLimbs",
	"lanes.reduce":            "lanes.MaxBits",
	"lanes.schoolbook":        "lanes.MaxBits",
	"lanes.Scan":              "lanes.MaxBits and tuning.MaxFixedWindow",
	"lanes.NarrowScan":        "lanes.NarrowMaxBits and tuning.MaxFixedWindow",
}

type instruction struct{ pc, op, target string }

// A function is the listing of one in Go or in assembly.
type function struct {
	code     []instruction
	assembly bool
	checks   bool // whether it starts with a stack check, at which the runtime can stop it
}

// listing compiles the library for amd64, and returns its functions by name.
func listing(t *testing.T) map[string]*function {
	t.Helper()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("the go command is missing")
	}
	cmd := exec.CommandContext(t.Context(), "go", "build", "-gcflags=all=-dwarf=false", "-gcflags="+module+"...=-S", "-asmflags="+module+"...=-S")
	for _, pkg := range []string{"binomial", "compat", "consttime", "group", "inverse", "modexp/...", "mulmod", "power", "prime"} {
		cmd.Args = append(cmd.Args, module+pkg) // with all that it imports
	}
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0", "GOFLAGS=")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out[max(len(out)-2000, 0):])
	}
	functions, f := map[string]*function{}, new(function)
	for line := range strings.Lines(string(out)) {
		if name, _, ok := strings.Cut(line, " STEXT"); ok {
			// A kernel shares its name with the compiler's wrapper for it.
			f = new(function)
			if functions[name] == nil || !functions[name].assembly {
				functions[name] = f
			}
		} else if fields := strings.Split(strings.TrimSpace(line)+"\t", "\t"); len(fields) > 2 && strings.HasPrefix(line, "\t0x") {
			// An instruction reads "0x0011 00017 (file:line)", its name, and its operands.
			place := strings.SplitN(fields[0], " ", 3)
			in := instruction{strings.TrimLeft(place[1], "0"), fields[1], strings.TrimSuffix(fields[2], "(SB)")}
			f.code = append(f.code, in)
			f.assembly = f.assembly || strings.Contains(place[2], ".s:")
			f.checks = f.checks || strings.HasPrefix(in.target, "runtime.morestack")
		}
	}
	return functions
}

// reachable reports for each instruction whether it can run after the one at start.
func (f *function) reachable(start int) []bool {
	seen := make([]bool, len(f.code))
	var follow func(int)
	visit := func(i int) {
		if i >= 0 && i < len(seen) && !seen[i] {
			seen[i] = true
			follow(i)
		}
	}
	follow = func(i int) {
		in := f.code[i]
		if in.op == "RET" || strings.HasPrefix(in.target, "runtime.panic") || strings.HasPrefix(in.target, "runtime.morestack") {
			return
		}
		if strings.HasPrefix(in.op, "J") {
			visit(slices.IndexFunc(f.code, func(to instruction) bool { return to.pc == in.target }))
		}
		if in.op != "JMP" {
			visit(i + 1)
		} else if strings.Contains(in.target, "(") { // a jump table may lead to any later block
			for j := i; j < len(f.code); j++ {
				if f.code[j].op == "JMP" {
					visit(j + 1)
				}
			}
		}
	}
	follow(start)
	return seen
}

// loopsUnchecked reports whether the call at that index is in a loop, and neither that
// loop nor one around it calls a function with a stack check.
func (f *function) loopsUnchecked(call int, functions map[string]*function) bool {
	after := f.reachable(call)
	for i, in := range f.code {
		if callee := functions[in.target]; after[i] && in.op == "CALL" && callee != nil && callee.checks && f.reachable(i)[call] {
			return false
		}
	}
	return after[call]
}

func TestLoopsOverAssemblyCanBePreempted(t *testing.T) {
	functions, unchecked := listing(t), map[string]string{}
	for name, f := range functions {
		for i, in := range f.code {
			if callee := functions[in.target]; in.op == "CALL" && callee != nil && callee.assembly && f.loopsUnchecked(i, functions) {
				unchecked[name[strings.LastIndex(name, "/")+1:]] = in.target
			}
		}
	}
	for name, kernel := range unchecked {
		if bounded[name] == "" {
			t.Errorf("%s loops over %s with no preemption check", name, kernel)
		}
	}
	for name := range bounded { // this also shows that the listing was understood
		if unchecked[name] == "" {
			t.Errorf("%s is listed as bounded, but no such loop was found", name)
		}
	}
}
