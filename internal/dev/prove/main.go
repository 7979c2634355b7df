// Command prove proves that each routine in the committed assembly meets its contract, for all
// values of the data. It needs z3. docs/proof.md says what is proved, and what must be trusted.
//
//	go run -C internal/dev/prove . [-v] [-match REGEXP] [FAMILY...]
//
// Its status is 0 only if every routine that was asked for is proved.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/modarith/modarith/internal/dev/prove/contracts"
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/z3"
)

// repository is the way from this folder to the root.
const repository = "../../.."

func main() {
	log.SetFlags(0)
	match := flag.String("match", "", "only the routines whose name matches this `regexp`")
	verbose := flag.Bool("v", false, "print each routine, with its cases and time")
	flag.Parse()
	debug.SetGCPercent(400)
	jobs, err := chosenJobs(*match, flag.Args())
	if err == nil {
		err = proveAll(jobs, *verbose)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func chosenJobs(match string, families []string) ([]job, error) {
	for _, name := range families {
		if !slices.Contains(contracts.Families, name) {
			return nil, fmt.Errorf("no family %q: there are %s", name, strings.Join(contracts.Families, ", "))
		}
	}
	pattern, err := regexp.Compile(match)
	if err != nil {
		return nil, fmt.Errorf("-match: %w", err)
	}
	jobs, err := allJobs(os.DirFS(repository))
	jobs = slices.DeleteFunc(jobs, func(j job) bool {
		return !pattern.MatchString(j.Name) || len(families) > 0 && !slices.Contains(families, j.Family)
	})
	if err == nil && len(jobs) == 0 {
		err = errors.New("no routine matches")
	}
	return jobs, err
}

// proveAll prints each failure as it comes, and then a line for each family.
func proveAll(jobs []job, verbose bool) error {
	type tally struct{ routines, proved, cases, instructions int }
	var mu sync.Mutex
	tallies, failed := map[string]tally{}, 0
	err := inParallel(len(jobs), func(g *term.Graph, i int) {
		j, start := jobs[i], time.Now()
		cases, err := j.Prove(g, j.Program)
		mu.Lock()
		defer mu.Unlock()
		t := tallies[j.Family]
		if t.routines++; err != nil {
			failed++
			log.Print(err)
		} else {
			t.proved, t.cases, t.instructions = t.proved+1, t.cases+cases, t.instructions+len(j.Code)
		}
		if tallies[j.Family] = t; verbose {
			fmt.Printf("%s %s: %d cases in %.1f s\n", j.Family, j.Name, cases, time.Since(start).Seconds())
		}
	})
	for _, family := range contracts.Families {
		if t, ok := tallies[family]; ok {
			fmt.Printf("%s: proved %d of %d routines, of %d instructions, in %d cases\n", family, t.proved, t.routines, t.instructions, t.cases)
		}
	}
	if err == nil && failed > 0 {
		err = fmt.Errorf("not proved: %d of %d routines", failed, len(jobs))
	}
	return err
}

// inParallel calls work for each number below n. Every worker has a graph and a solver of its own.
func inParallel(n int, work func(g *term.Graph, i int)) error {
	next := make(chan int, n)
	for i := range n {
		next <- i
	}
	close(next)
	var workers sync.WaitGroup
	defer workers.Wait()
	for range min(n, runtime.GOMAXPROCS(0), 8) { // a worker may take half a gigabyte
		solver, err := z3.Start()
		if err != nil {
			return err
		}
		workers.Go(func() {
			defer solver.Close()
			g := term.New(solver)
			for i := range next {
				work(g, i)
			}
		})
	}
	workers.Wait()
	return nil
}
