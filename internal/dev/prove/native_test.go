package main

// This file runs routines for real: it assembles copies of them into a program, which takes calls on its input.

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/contracts"
	"github.com/modarith/modarith/internal/plumbing/features"
)

// A trial is a routine, the text of its file, and the examples on which to run it.
type trial struct {
	name     string // for a report
	routine  *asm.Routine
	text     string
	examples []*contracts.Example
}

type call struct {
	Routine int
	Args    []contracts.Arg
	Memory  [][]uint64
	Result  uint64
}

const driver = `package main

import (
	"encoding/gob"
	"os"
	"unsafe"
)

func main() {
	var calls []struct {
		Routine int
		Args    []struct {
			Region int
			Word   uint64
		}
		Memory [][]uint64
		Result uint64
	}
	if err := gob.NewDecoder(os.Stdin).Decode(&calls); err != nil {
		panic(err)
	}
	for i, call := range calls {
		var args []uint64
		for _, arg := range call.Args {
			if arg.Region >= 0 {
				arg.Word += uint64(uintptr(unsafe.Pointer(&call.Memory[arg.Region][0])))
			}
			args = append(args, arg.Word)
		}
		calls[i].Result = routines[call.Routine](args)
	}
	if err := gob.NewEncoder(os.Stdout).Encode(calls); err != nil {
		panic(err)
	}
}

var routines = map[int]func([]uint64) uint64{}
`

// canRun reports whether this machine has the routine's instructions. arm64 runs under qemu.
func canRun(r *asm.Routine) bool {
	if r.Arch == "arm64" {
		return true
	}
	needs := features.ADX | features.AVX2
	for _, in := range r.Code {
		if slices.ContainsFunc(in.Operands, func(o asm.Operand) bool { return o.Lanes == 8 }) {
			needs |= features.IFMA
		}
	}
	return features.Present()&needs == needs
}

var dataLines = regexp.MustCompile(`(?m)^(DATA|GLOBL) .*\n`)

// excerpt returns a file with only the routine of a trial, under the name r<number>.
func excerpt(t trial, number int) string {
	_, rest, _ := strings.Cut(t.text, "TEXT ·"+t.routine.Name+"(")
	body, _, _ := strings.Cut(rest, "\nTEXT ")
	return fmt.Sprintf("#include \"textflag.h\"\n%sTEXT ·r%d(%s\n", strings.Join(dataLines.FindAllString(t.text, -1), ""), number, dataLines.ReplaceAllString(body, ""))
}

// compareWithReal fails unless the real routines leave the memory and the results of their examples.
func compareWithReal(t *testing.T, trials []trial) {
	t.Helper()
	for _, arch := range []string{"amd64", "arm64"} {
		files := map[string]string{"go.mod": "module driver\n\ngo 1.24\n", "main.go": driver}
		var calls []call
		var wanted []*contracts.Example
		for i, trial := range trials {
			if trial.routine.Arch != arch || !canRun(trial.routine) {
				continue
			}
			files[fmt.Sprintf("r%d.s", i)] = excerpt(trial, i)
			files["main.go"] += fmt.Sprintf("func r%d([%d]uint64) uint64\nfunc init() { routines[%[1]d] = func(a []uint64) uint64 { return r%[1]d([%[2]d]uint64(a)) } }\n",
				i, len(trial.examples[0].Args))
			for _, e := range trial.examples {
				calls, wanted = append(calls, call{Routine: i, Args: e.Args, Memory: e.Before}), append(wanted, e)
			}
		}
		if len(calls) == 0 {
			continue
		}
		t.Logf("%s: %d calls of %d routines", arch, len(calls), len(files)-2)
		for i, got := range runDriver(t, arch, files, calls) {
			trial, want := trials[got.Routine], wanted[i]
			hasResult := trial.routine.Args > 8*len(want.Args)
			if !slices.EqualFunc(got.Memory, want.After, slices.Equal) || hasResult && got.Result != want.Result {
				t.Errorf("%s: the real routine and the model differ, with the arguments %v", trial.name, want.Args)
			}
		}
	}
}

func runDriver(t *testing.T, arch string, files map[string]string, calls []call) (results []call) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var in, log bytes.Buffer
	if err := gob.NewEncoder(&in).Encode(calls); err != nil {
		t.Fatal(err)
	}
	args := []string{"run", "."}
	if arch != runtime.GOARCH {
		args = []string{"run", "-exec", "qemu-aarch64", "."}
	}
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stderr = dir, append(os.Environ(), "GOARCH="+arch), &in, &log
	out, err := cmd.Output()
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(out)).Decode(&results)
	}
	if err != nil || len(results) != len(calls) {
		t.Fatalf("%s: %v\n%.2000s", arch, err, &log)
	}
	return results
}
