package main

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modarith/modarith/internal/dev/plant/faults"
	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/contracts"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

var (
	root = os.DirFS(repository)
	seed = flag.Uint64("seed", 1, "chooses the sample of faults")
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parallel(t *testing.T, n int, work func(g *term.Graph, i int)) {
	t.Helper()
	if err := inParallel(n, work); err != nil {
		t.Fatal(err)
	}
}

func examples(t *testing.T, g *term.Graph, j job, count uint64) (all []*contracts.Example) {
	t.Helper()
	for seed := range count {
		example, err := j.Example(g, j.Program, seed)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		all = append(all, example)
	}
	return all
}

// The example's values go through the same nodes as the proof, so this tries the rules that simplify them too.
func TestModelAgreesWithRealRoutines(t *testing.T) {
	jobs := must(allJobs(root))
	trials := make([]trial, len(jobs))
	parallel(t, len(jobs), func(g *term.Graph, i int) {
		j := jobs[i]
		trials[i] = trial{j.Path + ": " + j.Name, j.Routine, string(must(fs.ReadFile(root, j.Path))), examples(t, g, j, 12)}
	})
	if !t.Failed() {
		compareWithReal(t, trials)
	}
}

func jobFor(file, text, routine string) job {
	return must(jobsIn(file, text, func(name string) bool { return name == routine }))[0]
}

// rare matches the faults that examples would hardly show, as they only lose a carry that ripples.
var rare = regexp.MustCompile(`ifma/.*(KORTEST|settled)`)

// A fault that is proved harmless is then run for real, and must do what the sound routine does.
func TestPlantedFaultsAreRefused(t *testing.T) {
	const sampleSize, branches = 100, 35
	for _, family := range faults.Families() {
		t.Run(family.Name, func(t *testing.T) {
			carries := faults.Sample(must(family.List(root, faults.Carry)), sampleSize, *seed)
			sample := append(faults.Sample(must(family.List(root, faults.Branch)), max(branches, sampleSize-len(carries)), *seed), carries...)
			sample = sample[:min(len(sample), sampleSize)] // radix28 has fewer
			harmless := make([]trial, len(sample))
			parallel(t, len(sample), func(g *term.Graph, i int) {
				fault := sample[i]
				text := string(must(fault.Apply(root)))
				j := jobFor(fault.Path, text, fault.Routine)
				if _, err := j.Prove(g, j.Program); err != nil && !errors.Is(err, contracts.ErrUnreached) {
					if !strings.Contains(err.Error(), fault.Routine) || strings.Contains(err.Error(), "z3:") {
						t.Errorf("%v is refused for no good reason: %v", fault, err)
					}
					return
				}
				if t.Logf("changes nothing: %v", fault); rare.MatchString(fault.String()) {
					t.Errorf("%v is not refused", fault)
				}
				sound := jobFor(fault.Path, string(must(fs.ReadFile(root, fault.Path))), fault.Routine)
				harmless[i] = trial{fault.String(), j.Routine, text, examples(t, g, sound, 12)}
			})
			harmless = slices.DeleteFunc(harmless, func(t trial) bool { return t.routine == nil })
			t.Logf("refused %d of %d", len(sample)-len(harmless), len(sample))
			compareWithReal(t, harmless)
		})
	}
}

// Each of these edits a routine's first match of a pattern. The failure names the routine and the cause.
func TestOtherFaultsAreRefused(t *testing.T) {
	const scalar, ifma, lanes, vec = "scalar/fixed_amd64.s", "ifma/fixed_amd64.s", "lanes/fixed_amd64.s", "vec/word_amd64.s"
	tests := []struct{ file, routine, old, new, want string }{
		{scalar, "mul4", `ADCQ +\$0x00,`, "ADDQ $$0x00,", "left over: a carry or high part from line"},
		{scalar, "mul4", `CMOVQCS`, "CMOVQCC", "the equation is not proved"},
		{scalar, "mul4", `SBBQ +\$0x00,`, "SUBQ $$0x00,", "is not proved"},
		{scalar, "mul4", `MULXQ 24\(`, "MULXQ 32(", "reads byte 32 of y"},
		{scalar, "mul4", `MOVQ +z\+0`, "MOVQ x+8", "writes to x"},
		{scalar, "mul4", `\tMOVQ +y\+16`, "\tMOVQ z+0(FP), DX; MOVQ AX, (DX)\n$0", "after writing an output"},
		{scalar, "mul4", `IMULQ 8\(`, "IMULQ (", "is not proved"},
		{scalar, "mul4", `\tMOVQ +y\+16`, "\tANDQ $$-64, AX\n$0", "computes with an address"},
		{scalar, "mul2", `\tRET`, "\tXORL BP, BP; RET", "changes BP"},
		{ifma, "mul12", `LEAQ 63`, "LEAQ 119", "computes with an address"},
		{"scalar/block_arm64.s", "reduce16", `\tRET`, "\tMOVD t+8(FP), R0; MOVD ZR, 128(R0); RET", "what is left in t"},
		{"radix28/neon_arm64.s", "addProductRows", `VEXT \$12`, "VEXT $$8", "column"},
		{"vec/walk_amd64.s", "walk52", `\tMOVQ +(\w+), ret`, "\tANDQ $$1, $1\n$0", "the count is not proved"},
		{scalar, "lookup4", `PADDL`, "PXOR", "the copy is not proved"},
		{ifma, "mul40", `KORTESTQ`, "KORTESTD", ""},
		{ifma, "mul40", `KADDQ`, "KXORQ", "is not proved"},
		{ifma, "mul40", `VPCMPUQ +\$0x05`, "VPCMPUQ $$0x06", "is not proved"},
		{ifma, "mul12", `VPADDQ +roundUp.*`, "", "is not proved"},
		{lanes, "product3", `VPMADD52HUQ`, "VPMADD52LUQ", "is not proved"},
		{lanes, "scan3", `VPADDQ`, "VPSUBQ", "the copy is not proved"},
		{vec, "mul50", `VPMINUQ`, "VPMAXUQ", "the remainder is not proved"},
		{vec, "mul50", `VPCMPUQ +\$0x05`, "VPCMPUQ $$0x06", "the count is not proved"},
		{vec, "mul50", `VPSRLVQ`, "VPSLLVQ", "the estimate is not proved"},
		{"vec/walk_amd64.s", "walk52", `VPMINUQ.*`, "", "the step is not proved"},
	}
	parallel(t, len(tests), func(g *term.Graph, i int) {
		test := tests[i]
		file := "internal/kernel/internal/" + test.file
		text := string(must(fs.ReadFile(root, file)))
		start, pattern := strings.Index(text, "TEXT ·"+test.routine+"("), regexp.MustCompile(test.old)
		at := pattern.FindStringIndex(text[start:])
		from, to := start+at[0], start+at[1]
		j := jobFor(file, text[:from]+pattern.ReplaceAllString(text[from:to], test.new)+text[to:], test.routine)
		if _, err := j.Prove(g, j.Program); err == nil || !strings.Contains(err.Error(), test.routine+"(") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s with %q: got %v, want %q", test.routine, test.new, err, test.want)
		}
	})
}

func TestNothingIsSkipped(t *testing.T) {
	for text, want := range map[string]string{
		"TEXT ·newKernel(SB), $0-8\n\tRET\n":                     "newKernel has no contract",
		"TEXT ·addWords(SB), $0-40\n\tRET\n\tPDEPQ AX, AX, AX\n": "line 3: the prover does not know PDEPQ",
		"TEXT ·addWords(SB), $0-40\n\tADDQ AX, (BX)\n":           "does not know ADDQ with such operands",
		"TEXT ·addWords(SB), $0-40\n\tMOVQ AX, SP\n":             "SP is no label, and no register",
		"#define ADD(x) ADDQ x, x\n":                             "cannot read",
	} {
		if _, err := allJobs(fstest.MapFS{"nat/rows_amd64.s": {Data: []byte(text)}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestExemptRoutinesExistAndDoNotMultiply(t *testing.T) {
	found := 0
	for _, file := range must(fs.Glob(root, "internal/*/*/*.s")) {
		text := string(must(fs.ReadFile(root, file)))
		for _, r := range must(asm.Parse(file, text, func(string) bool { return false })) {
			if contracts.Exempt[contracts.FullName(file, r.Name)] == "" {
				continue
			}
			if found++; regexp.MustCompile(`(?m)^\t\w*(MUL|MADD|MLA)`).MatchString(text) {
				t.Errorf("%s is exempt, but its file multiplies", r.Name)
			}
		}
	}
	if found != len(contracts.Exempt) {
		t.Errorf("only %d of the %d exempt routines exist", found, len(contracts.Exempt))
	}
}
