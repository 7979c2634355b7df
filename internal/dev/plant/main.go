// Command plant tests the tests. It drops one carry at a time from the generated assembly of
// every family, runs the tests beside it, and reports each fault that they miss. It changes
// no file. Run it from the module's root; arm64 runs under qemu-aarch64.
//
//	go run ./internal/dev/plant [-n 60] [-seed 1] [FAMILY...]
//
// A survivor is either a gap in the tests, or a carry that is always 0.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/modarith/modarith/internal/plumbing/features"
)

// A family is some assembly, and the ways to drop a carry from it.
type family struct {
	name, arch string
	needs      features.Set // of this CPU, unless the family is emulated
	packages   []string     // in internal
	faults     []fault
}

type fault struct {
	line        *regexp.Regexp
	replacement string
}

var (
	onADX = []fault{
		{regexp.MustCompile(`^\t(ADCQ|ADCXQ|SBBQ) `), "\tCLC; $1 "},
		{regexp.MustCompile(`^\tADOXQ `), "\tPUSHFQ; BTRQ $$11, (SP); POPFQ; ADOXQ "}, // bit 11 is the overflow flag
	}
	onARM64 = []fault{
		{regexp.MustCompile(`^\tADC(S?) `), "\tADD$1 "},
		{regexp.MustCompile(`^\tSBC(S?) `), "\tSUB$1 "},
	}
	// Between digits, a carry is what a shift by the digit's width leaves.
	onDigits = []fault{{regexp.MustCompile(`^\tVPSR[LA]Q +\$0x34,`), "\tVPSRLQ $$0x40,"}}
	onAVX2   = []fault{{regexp.MustCompile(`^\tVPSRLVQ +[^,]+,`), "\tVPSRLQ $$0x40,"}}
)

var families = []family{
	{"adx", "amd64", features.ADX, []string{"kernel/internal/scalar", "plumbing/nat"}, onADX},
	{"ifma", "amd64", features.IFMA, []string{"kernel/internal/ifma", "kernel/internal/vec"}, onDigits},
	{"ifma-lanes", "amd64", features.IFMA, []string{"kernel/internal/lanes"}, onDigits},
	{"avx2-lanes", "amd64", features.AVX2, []string{"kernel/internal/lanes"}, onAVX2},
	{"arm64", "arm64", features.ARM64, []string{"kernel/internal/scalar", "plumbing/nat"}, onARM64},
}

// A plant is a file with one line changed.
type plant struct {
	path, function string
	lines          []string
	at             int
	changed        string
}

func (f *family) plants() (plants []plant, err error) {
	for _, dir := range f.packages {
		paths, _ := filepath.Glob(filepath.Join("internal", dir, "*_"+f.arch+".s")) // the pattern is sound
		if paths == nil {
			return nil, fmt.Errorf("%s: no assembly; run this from the module's root: %w", dir, os.ErrNotExist)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			lines, function := strings.Split(string(text), "\n"), ""
			for at, line := range lines {
				if name, ok := strings.CutPrefix(line, "TEXT ·"); ok {
					function, _, _ = strings.Cut(name, "(")
				}
				for _, fault := range f.faults {
					if fault.line.MatchString(line) {
						plants = append(plants, plant{path, function, lines, at, fault.line.ReplaceAllString(line, fault.replacement)})
					}
				}
			}
		}
	}
	return plants, nil
}

// passes builds the tests beside the file with its line replaced, and reports whether they pass.
func (f *family) passes(p plant, line, dir string) (bool, error) {
	source, overlay, binary := filepath.Join(dir, "planted.s"), filepath.Join(dir, "overlay.json"), filepath.Join(dir, "test")
	lines := slices.Clone(p.lines)
	lines[p.at] = line
	mapping, _ := json.Marshal(map[string]map[string]string{"Replace": {p.path: source}}) // strings always encode
	for path, text := range map[string][]byte{source: []byte(strings.Join(lines, "\n")), overlay: mapping} {
		if err := os.WriteFile(path, text, 0o600); err != nil {
			return false, err
		}
	}
	build := exec.Command("go", "test", "-c", "-vet=off", "-ldflags=-w", "-overlay", overlay, "-o", binary, "./"+filepath.Dir(p.path))
	build.Env = append(os.Environ(), "GOARCH="+f.arch)
	if out, err := build.CombinedOutput(); err != nil {
		return false, fmt.Errorf("%w\n%s", err, out)
	}
	command := []string{binary, "-test.failfast"}
	if f.arch != runtime.GOARCH {
		command = slices.Insert(command, 0, "qemu-aarch64")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute) // a fault may loop for ever
	defer cancel()
	test := exec.CommandContext(ctx, command[0], command[1:]...)
	test.Dir = filepath.Dir(p.path)
	return test.Run() == nil, nil
}

// try returns how many of a sample of count faults survive.
func (f *family) try(count int, seed uint64) (survivors int, err error) {
	plants, err := f.plants()
	if err != nil {
		return 0, err
	}
	dir, err := os.MkdirTemp("", "plant")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(plants), func(i, j int) { plants[i], plants[j] = plants[j], plants[i] })
	sample, sound := plants[:min(count, len(plants))], map[string]bool{}
	for _, p := range sample {
		// Without this control, a missing emulator would seem to catch every fault.
		if tests := filepath.Dir(p.path); !sound[tests] {
			if sound[tests], err = f.passes(p, p.lines[p.at], dir); err != nil || !sound[tests] {
				return 0, fmt.Errorf("the tests of %s fail with no fault: %w", tests, cmp.Or(err, os.ErrInvalid))
			}
		}
		if survives, err := f.passes(p, p.changed, dir); err != nil {
			return 0, err
		} else if survives {
			survivors++
			fmt.Printf("%s:%d: survives in %s: %s\n", p.path, p.at+1, p.function, strings.TrimSpace(p.lines[p.at]))
		}
	}
	fmt.Printf("%s: %d of %d faults survive, sampled from %d\n", f.name, survivors, len(sample), len(plants))
	return survivors, nil
}

func main() {
	count, seed := flag.Int("n", 60, "faults for each family"), flag.Uint64("seed", 1, "chooses the sample")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(families, func(f family) bool { return f.name == name }) {
			log.Fatalf("no family %q", name)
		}
	}
	status := 0
	for _, f := range families {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), f.name) {
			continue
		}
		if emulated := f.arch == "arm64" && runtime.GOARCH != "arm64"; !emulated && !features.Present().Has(f.needs) {
			fmt.Printf("%s: not tried, as this CPU cannot run it\n", f.name)
			continue
		}
		survivors, err := f.try(*count, *seed)
		if err != nil {
			log.Fatal(err)
		}
		status = max(status, min(survivors, 1))
	}
	os.Exit(status)
}
