// Command plant tests the tests. It puts one fault at a time into the generated assembly of
// every family, runs the tests beside it, and reports each fault that they miss. A fault
// drops a carry or breaks a branch. The build gets it through an overlay, so no file
// changes. Run it from the module's root; arm64 runs under qemu-aarch64.
//
//	go run ./internal/dev/plant [-n 60] [-seed 1] [-kind carry|branch] [-match REGEXP] [-list] [-v] [FAMILY...]
//
// A survivor is either a gap in the tests, or a fault that changes no result, as when a
// carry is always 0. A fault that makes the tests hang counts as caught.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"

	"github.com/modarith/modarith/internal/dev/plant/faults"
	"github.com/modarith/modarith/internal/plumbing/features"
)

var (
	count   = flag.Int("n", 60, "faults of each kind for each family")
	seed    = flag.Uint64("seed", 1, "chooses the sample")
	only    = flag.String("kind", "", "only faults of this `kind`: carry or branch")
	match   = flag.String("match", "", "only faults whose line in -list matches this `regexp`")
	list    = flag.Bool("list", false, "print the sample, and run nothing")
	verbose = flag.Bool("v", false, "also print the faults that are caught")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	families := faults.Families()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(families, func(f faults.Family) bool { return f.Name == name }) {
			log.Fatalf("no family %q", name)
		}
	}
	if *count < 1 {
		log.Fatal("-n must be at least 1")
	}
	pattern, err := regexp.Compile(*match)
	if err != nil {
		log.Fatalf("-match: %v", err)
	}
	kinds := []faults.Kind{faults.Carry, faults.Branch}
	if *only != "" {
		kinds = []faults.Kind{faults.Kind(*only)}
	}
	found, survivors := 0, 0
	for _, family := range families {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), family.Name) {
			continue
		}
		for _, kind := range kinds {
			all, err := family.List(os.DirFS("."), kind)
			if err != nil {
				log.Fatal(err)
			}
			all = slices.DeleteFunc(all, func(f faults.Fault) bool { return !pattern.MatchString(f.String()) })
			missed, err := try(family, kind, all)
			if err != nil {
				log.Fatal(err)
			}
			found += len(all)
			survivors += missed
		}
	}
	if found == 0 {
		log.Fatalf("no fault matches %q", *match)
	}
	os.Exit(min(survivors, 1))
}

// try returns how many of a sample of the faults survive.
func try(family faults.Family, kind faults.Kind, all []faults.Fault) (survivors int, err error) {
	sample := faults.Sample(all, *count, *seed)
	if *list || len(sample) == 0 {
		for _, f := range sample {
			fmt.Println(f)
		}
		return 0, nil
	}
	if emulated := family.Arch == "arm64" && runtime.GOARCH != "arm64"; !emulated && !features.Present().Has(family.Needs) {
		fmt.Printf("%s: %s faults not tried, as this CPU cannot run them\n", family.Name, kind)
		return 0, nil
	}
	dir, err := os.MkdirTemp("", "plant")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	t, outcomes := newTester(family.Arch, dir), map[outcome]int{}
	for _, f := range sample {
		result, err := t.try(f)
		if err != nil {
			return 0, err
		}
		outcomes[result]++
		if result == survives || *verbose {
			fmt.Printf("%v: %s\n", f, result)
		}
	}
	fmt.Printf("%s: %d of %d %s faults survive and %d hang, sampled from %d\n",
		family.Name, outcomes[survives], len(sample), kind, outcomes[hangs], len(all))
	return outcomes[survives], nil
}
