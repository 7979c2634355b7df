//go:build linux && amd64

package ctcheck

import (
	"cmp"
	"debug/elf"
	"os/exec"
	"regexp"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/features"
)

// symbols returns a function that names the code at an address.
func symbols(t *testing.T, probe string) func(pc uint64) string {
	file, err := elf.Open(probe)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	all, err := file.Symbols()
	if err != nil {
		t.Fatal(err)
	}
	all = slices.DeleteFunc(all, func(s elf.Symbol) bool { return s.Size == 0 })
	slices.SortFunc(all, func(a, b elf.Symbol) int { return cmp.Compare(a.Value, b.Value) })
	return func(pc uint64) string {
		return all[sort.Search(len(all), func(i int) bool { return all[i].Value > pc })-1].Name
	}
}

// dividesOnlyLengths reports whether a function is the allocator's, or one that sizes the table
// of a fixed base.
func dividesOnlyLengths(function string) bool {
	return strings.HasPrefix(function, "runtime.(*m") || slices.Contains([]string{
		"consttime.(*Modulus).NewFixedBase", "internal/rings/fixedbase.NewSecret", "internal/kernel.PlanComb",
	}, strings.TrimPrefix(function, module))
}

// divisions returns those of our compiled functions that hold a division, run or
// not. The assembly, which objdump cannot all read, has been traced.
func divisions(t *testing.T, probe string, functions map[string]bool) (found []string) {
	out, err := exec.Command("go", "tool", "objdump", "-s", `^(main\.controls|`+regexp.QuoteMeta(module)+")", probe).Output()
	if err != nil {
		t.Fatal(err)
	}
	division := regexp.MustCompile(`\t(I?DIV[BWLQ]|DIV[SP][SD]|[USF]DIV[WSD]?|U?REMW?) `)
	for _, body := range strings.Split(string(out), "TEXT ")[1:] {
		name, _, _ := strings.Cut(body, "(SB)")
		if functions[name] && !strings.HasSuffix(name, ".abi0") &&
			!dividesOnlyLengths(name) && division.MatchString(body) {
			found = append(found, name)
		}
	}
	return found
}

func TestTrace(t *testing.T) {
	probe := build(t, "")
	// Every operation runs on the first size. The others reach the other kernels.
	type run struct{ operation, sizes string }
	usual := []run{{"all", "128"}, {"exp", "256"}}
	special := map[kernel.Family][]run{
		kernel.Word:      {{"all", "61"}},
		kernel.ADX:       {{"all", "128"}, {"exp", "256 320 384 448 512 576 896 960 1024 2048 4096 9800"}, {"mul", "1024"}, {"inverse", "1024"}, {"halves", "1024 3072"}, {"squared", "640"}},
		kernel.IFMA:      {{"all", "256"}, {"exp", "768 1024 1200 1536 1800 2048 2100"}, {"crt", "1024"}, {"halves", "1024 1536 2048 2100 3072"}, {"squared", "1024"}},
		kernel.Radix28:   {{"all", "128"}, {"exp", "384 448"}, {"halves", "640"}},
		kernel.IFMALanes: {{"all", "256"}, {"lanes", "512 800 2048"}},
		kernel.AVX2Lanes: {{"all", "128"}, {"lanes", "72 104 168 256 384 512 1024 2048"}},
	}
	for _, f := range probed() {
		path, runs := f.Describe().Name, special[f]
		if runs == nil {
			runs = usual
		}
		if testing.Short() { // the other sizes add only assembly, which no compiler changes
			runs = runs[:1]
		}
		t.Run(path, func(t *testing.T) {
			follow, controls := emulateAMD64, []string{"variable-time exp", "table index", "division"}
			if f.Describe().Needs.Has(features.IFMA) {
				if !f.Available() {
					t.Skip("this CPU lacks the family, and so does qemu")
				}
				follow, controls = trace, append(controls, "vector index")
			}
			t.Parallel()
			for _, control := range controls {
				findings, functions := follow(t, probe, control, path, runs[0].sizes)
				if len(findings) == 0 || control == "division" && len(divisions(t, probe, functions)) == 0 {
					t.Errorf("the control %q was not caught", control)
				}
			}
			for _, r := range runs {
				t.Run(r.operation, func(t *testing.T) {
					t.Parallel()
					findings, functions := follow(t, probe, append([]string{r.operation, path}, strings.Fields(r.sizes)...)...)
					for _, finding := range findings {
						t.Error(finding)
					}
					for _, name := range divisions(t, probe, functions) {
						t.Errorf("%s holds a division", name)
					}
				})
			}
		})
	}
}
