package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/modarith/modarith/internal/dev/prove/asm"
	"github.com/modarith/modarith/internal/dev/prove/contracts"
	"github.com/modarith/modarith/internal/dev/prove/machine"
)

// A job is a routine with its contract.
type job struct {
	*machine.Program
	contracts.Contract
}

// allJobs reads every file of assembly under the repository's root. It fails on a routine that has no
// contract and is not exempt.
func allJobs(root fs.FS) (jobs []job, err error) {
	var failures []error
	err = fs.WalkDir(root, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && file != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || path.Ext(file) != ".s" {
			return err
		}
		text, err := fs.ReadFile(root, file)
		if err != nil {
			return err
		}
		found, err := jobsIn(file, string(text), func(name string) bool { return contracts.Exempt[contracts.FullName(file, name)] == "" })
		jobs, failures = append(jobs, found...), append(failures, err)
		return nil
	})
	if err == nil && len(jobs) == 0 {
		err = errors.New("found no assembly: run this in internal/dev/prove")
	}
	return jobs, errors.Join(append(failures, err)...)
}

func jobsIn(file, text string, wanted func(name string) bool) (jobs []job, err error) {
	routines, err := asm.Parse(file, text, wanted)
	failures := []error{err}
	for _, r := range routines {
		if !wanted(r.Name) {
			continue
		}
		contract, noContract := contracts.For(r)
		program, err := machine.Load(r)
		if err != nil {
			err = fmt.Errorf("%s: %s: %w", file, r.Name, err)
		}
		if failures = append(failures, noContract, err); noContract == nil && err == nil {
			jobs = append(jobs, job{program, contract})
		}
	}
	return jobs, errors.Join(failures...)
}
