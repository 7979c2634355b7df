package faults_test

import (
	"errors"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/modarith/modarith/internal/dev/plant/faults"
)

// listBranches returns the faults of a routine that is made of the lines.
func listBranches(t *testing.T, lines string) (fs.FS, []faults.Fault) {
	root := fstest.MapFS{
		"internal/kernel/internal/scalar/a_amd64.s": {Data: []byte("TEXT ·f(SB), $0\n" + lines)},
		"internal/plumbing/nat/b_amd64.s":           {},
	}
	list, err := faults.Families()[0].List(root, faults.Branch)
	if err != nil {
		t.Fatal(err)
	}
	return root, list
}

func TestBranchFaults(t *testing.T) {
	for lines, want := range map[string]string{
		"\tJNZ loop1":         "JZ loop1|NOP|JMP loop1",
		"\tJCXZQ done":        "JCXZQ 2(PC); JMP done|NOP|JMP done",
		"\tTBZ $63, R1, rest": "TBNZ $63, R1, rest|NOP|JMP rest",
		"\tJZ settled3":       "JNZ settled3|JMP settled3",
		"\tJNE multiply":      "JEQ multiply|NOP",
		"\tJEQ ripple2":       "",
		"\tJMP reduce":        "",
		"\tVPTEST Y0, Y4":     "VPTEST X0, X4",
		"\tKORTESTB K1, K1":   "KSHIFTLB $1, K1, K0; KORTESTB K0, K0|KSHIFTRB $1, K1, K0; KORTESTB K0, K0",

		"\tKUNPCKDQ K1, K2, K1\n\tKUNPCKBW K1, K2, K1\n\tKORTESTQ K1, K1": "KORTESTB K1, K1",
		"\tKUNPCKBW K1, K2, K1\n\tKUNPCKDQ K1, K2, K1\n\tKORTESTQ K1, K1": "KORTESTB K1, K1|KORTESTW K1, K1|KORTESTD K1, K1",
	} {
		_, list := listBranches(t, lines)
		var got []string
		for _, f := range list {
			got = append(got, strings.TrimSpace(f.Replacement))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q: got %q, want %q", lines, got, want)
		}
	}
}

func TestApply(t *testing.T) {
	root, list := listBranches(t, "\tJNZ loop\n\tRET\n")
	if got, err := list[0].Apply(root); err != nil || string(got) != "TEXT ·f(SB), $0\n\tJZ loop\n\tRET\n" {
		t.Errorf("got %q, %v", got, err)
	}
	changed, _ := listBranches(t, "\tRET\n")
	if _, err := list[0].Apply(changed); !errors.Is(err, fs.ErrInvalid) {
		t.Errorf("on a file that has changed: got %v", err)
	}
}

func TestSample(t *testing.T) {
	_, list := listBranches(t, strings.Repeat("\tJNZ loop\n", 20))
	before, few := slices.Clone(list), faults.Sample(list, 10, 1)
	if all := faults.Sample(list, 1000, 1); len(all) != len(list) || !slices.Equal(all[:10], few) {
		t.Error("a larger sample does not begin with the smaller one")
	}
	if slices.Equal(few, faults.Sample(list, 10, 2)) {
		t.Error("the seed does not matter")
	}
	if !slices.Equal(list, before) {
		t.Error("the list has changed")
	}
}

// A jump that the generator starts to use must not go without faults unnoticed.
func TestEveryJumpHasFaults(t *testing.T) {
	root := os.DirFS("../../../..")
	jump := regexp.MustCompile(`^\t(J[A-Z]+|B[A-Z]{2}|[CT]BN?Z) `)
	exempt := regexp.MustCompile(`^\t(JMP|BIC|BFI) | ripple\d+$`)
	broken := map[string][]int{} // lines, by file
	for _, family := range faults.Families() {
		for _, kind := range []faults.Kind{faults.Carry, faults.Branch} {
			list, err := family.List(root, kind)
			if err != nil || len(list) == 0 {
				t.Fatalf("%s has %d %s faults: %v", family.Name, len(list), kind, err)
			}
			for _, f := range list {
				broken[f.Path] = append(broken[f.Path], f.Line)
			}
		}
	}
	for file, lines := range broken {
		text, err := fs.ReadFile(root, file)
		if err != nil {
			t.Fatal(err)
		}
		for at, line := range strings.Split(string(text), "\n") {
			line = strings.TrimSuffix(line, "\r")
			if jump.MatchString(line) && !exempt.MatchString(line) && !slices.Contains(lines, at+1) {
				t.Errorf("%s:%d: no fault for %q", file, at+1, line)
			}
		}
	}
}
