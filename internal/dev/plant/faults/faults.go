// Package faults lists ways to break the generated assembly, one line at a time. It is for
// checking the checks: a test or a proof of the assembly should fail on each of them.
// It changes no file and runs nothing.
package faults

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path"
	"slices"
	"strings"

	"github.com/modarith/modarith/internal/plumbing/features"
)

// A Kind is what a fault breaks.
type Kind string

// The kinds of faults.
const (
	Carry  Kind = "carry"  // one carry is dropped
	Branch Kind = "branch" // a jump is inverted, never taken or always taken, or its test misses lanes
)

// A Fault replaces one line of assembly.
type Fault struct {
	Path        string // from the module's root, with slashes
	Line        int    // from 1
	Routine     string
	Original    string
	Replacement string // one line, in which semicolons may separate instructions
}

func (f Fault) String() string {
	tidy := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	return fmt.Sprintf("%s:%d: %s: %s => %s", f.Path, f.Line, f.Routine, tidy(f.Original), tidy(f.Replacement))
}

// Apply returns the text of the file at f.Path with the fault in it. It fails if the file
// has changed at that line since the fault was listed.
func (f Fault) Apply(root fs.FS) ([]byte, error) {
	lines, err := readLines(root, f.Path)
	if err != nil {
		return nil, err
	}
	if f.Line < 1 || f.Line > len(lines) || lines[f.Line-1] != f.Original {
		return nil, fmt.Errorf("%s:%d is not %q: %w", f.Path, f.Line, f.Original, fs.ErrInvalid)
	}
	lines[f.Line-1] = f.Replacement
	return []byte(strings.Join(lines, "\n")), nil
}

// A Family is the assembly for one kind of CPU and one way to multiply.
type Family struct {
	Name, Arch string
	Needs      features.Set // of the CPU that runs it

	packages []string // in internal
	carries  []rewrite
	// Where two families share a package, owns tells from the instruction sets that a
	// routine requires whether it belongs to this one.
	owns func(requires string) bool
}

// Families returns every family.
func Families() []Family {
	scalar, lanes := []string{"kernel/internal/scalar", "plumbing/nat"}, []string{"kernel/internal/lanes"}
	wide := func(requires string) bool { return strings.Contains(requires, "AVX512") }
	narrow := func(requires string) bool { return !wide(requires) }
	return []Family{
		{"adx", "amd64", features.ADX, scalar, onADX, nil},
		{"ifma", "amd64", features.IFMA, []string{"kernel/internal/ifma", "kernel/internal/vec"}, onDigits, nil},
		{"ifma-lanes", "amd64", features.IFMA, lanes, onDigits, wide},
		{"avx2-lanes", "amd64", features.AVX2, lanes, onAVX2, narrow},
		{"arm64", "arm64", features.ARM64, scalar, onARM64, nil},
		{"radix28", "arm64", features.ARM64, []string{"kernel/internal/radix28"}, onRadix28, nil},
	}
}

// List returns the family's faults of one kind, by package, file and line. root is the
// module's root.
func (f Family) List(root fs.FS, kind Kind) ([]Fault, error) {
	if kind != Carry && kind != Branch {
		return nil, fmt.Errorf("no kind of fault %q: %w", kind, fs.ErrInvalid)
	}
	var list []Fault
	for _, dir := range f.packages {
		files, _ := fs.Glob(root, path.Join("internal", dir, "*_"+f.Arch+".s")) // the pattern is sound
		if files == nil {
			return nil, fmt.Errorf("no assembly in internal/%s, so this is not the module's root: %w", dir, fs.ErrNotExist)
		}
		for _, file := range files {
			lines, err := readLines(root, file)
			if err != nil {
				return nil, err
			}
			list = append(list, f.listFile(file, lines, kind)...)
		}
	}
	return list, nil
}

func (f Family) listFile(file string, lines []string, kind Kind) (list []Fault) {
	routine, start, owned := "", 0, false
	for at, line := range lines {
		if name, ok := strings.CutPrefix(line, "TEXT ·"); ok {
			routine, _, _ = strings.Cut(name, "(")
			start = at
			owned = f.owns == nil || f.owns(lines[max(at-1, 0)]) // avo writes "Requires:" just above
		}
		if !owned {
			continue
		}
		var replacements []string
		if kind == Carry {
			replacements = dropCarry(line, f.carries)
		} else {
			replacements = breakBranch(line, lines[start:at])
		}
		for _, replacement := range replacements {
			list = append(list, Fault{file, at + 1, routine, line, replacement})
		}
	}
	return list
}

// Sample returns count of the faults, or all if there are fewer, in an order that the seed
// fixes. A larger sample begins with the smaller one.
func Sample(list []Fault, count int, seed uint64) []Fault {
	list = slices.Clone(list)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list[:max(0, min(count, len(list)))]
}

func readLines(root fs.FS, file string) ([]string, error) {
	text, err := fs.ReadFile(root, file)
	if err != nil {
		return nil, err
	}
	return strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n"), nil
}
