package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// A workspace is the modules that the go command works on here: one, unless there is a go.work.
type workspace struct {
	workFile string // or ""
	modules  []*mainModule
}

// A mainModule is a module of the workspace, as it was before the move.
type mainModule struct {
	dir  string
	file *modfile.File
}

func (m *mainModule) path() string  { return m.file.Module.Mod.Path }
func (m *mainModule) goMod() string { return filepath.Join(m.dir, "go.mod") }

// goLine returns the version on the go line. The go command takes a missing one for 1.16.
func (m *mainModule) goLine() string {
	if m.file.Go == nil {
		return "1.16"
	}
	return m.file.Go.Version
}

// findWorkspace reads go.work and each go.mod, and has the journal watch them and their sums. Even go
// list may write those.
func findWorkspace(ctx context.Context, j *journal) (*workspace, error) {
	out, err := goCommand(ctx, "", "env", "GOWORK", "GOMOD")
	if err != nil {
		return nil, err
	}
	w, goMods := new(workspace), []string(nil)
	switch first, _, _ := strings.Cut(out, "\n"); filepath.Base(first) {
	case "go.mod":
		goMods = []string{first}
	case "off":
		goMods = strings.Split(out, "\n")[1:]
	case filepath.Base(os.DevNull), ".":
	default:
		w.workFile = first
		if goMods, err = w.usedModules(); err != nil {
			return nil, err
		}
		if err := j.watch(w.workFile, w.workFile+".sum"); err != nil {
			return nil, err
		}
	}
	if len(goMods) == 0 || goMods[0] == os.DevNull {
		return nil, errors.New("-adopt needs a module: run it in a folder with a go.mod or a go.work, or below one")
	}
	for _, path := range goMods {
		file, err := readGoMod(path)
		if err != nil {
			return nil, err
		}
		w.modules = append(w.modules, &mainModule{filepath.Dir(path), file})
		if err := j.watch(path, filepath.Join(filepath.Dir(path), "go.sum")); err != nil {
			return nil, err
		}
	}
	return w, nil
}

func readGoMod(path string) (*modfile.File, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := modfile.Parse(path, text, nil)
	if err == nil && file.Module == nil {
		err = fmt.Errorf("%s has no module line", shortPath(path))
	}
	return file, err
}

func (w *workspace) readGoWork() (*modfile.WorkFile, error) {
	text, err := os.ReadFile(w.workFile)
	if err != nil {
		return nil, err
	}
	return modfile.ParseWork(w.workFile, text, nil)
}

// usedModules returns the go.mod of each module that go.work uses.
func (w *workspace) usedModules() (goMods []string, err error) {
	file, err := w.readGoWork()
	if err != nil {
		return nil, err
	}
	for _, use := range file.Use {
		goMods = append(goMods, filepath.Join(resolve(filepath.Dir(w.workFile), use.Path), "go.mod"))
	}
	return goMods, nil
}

// resolve returns the folder that a path in a go.mod or go.work in dir stands for.
func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// patterns match every package of the workspace.
func (w *workspace) patterns() (patterns []string) {
	for _, m := range w.modules {
		patterns = append(patterns, filepath.Join(m.dir, "..."))
	}
	return patterns
}

// owner returns the module that a file belongs to, or nil if it is a dependency's.
func (w *workspace) owner(path string) *mainModule {
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		if i := slices.IndexFunc(w.modules, func(m *mainModule) bool { return m.dir == dir }); i >= 0 {
			if isWithin(filepath.Join(dir, "vendor"), path) {
				return nil
			}
			return w.modules[i]
		}
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || dir == filepath.Dir(dir) {
			return nil
		}
	}
}

// affected returns the modules that hold one of the changes, and those that require such a module, whose
// go line must keep up with it.
func (w *workspace) affected(changes []*change) (changed, all []*mainModule) {
	for _, c := range changes {
		if m := w.owner(c.path); !slices.Contains(changed, m) {
			changed = append(changed, m)
		}
	}
	all = slices.Clone(changed)
	for next := 0; next < len(all); next++ {
		for _, m := range w.modules {
			requires := slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool { return r.Mod.Path == all[next].path() })
			if requires && !slices.Contains(all, m) {
				all = append(all, m)
			}
		}
	}
	return changed, all
}

// replacesLibrary reports whether the user has told the go command to take modarith from elsewhere, or has
// it in the workspace.
func (w *workspace) replacesLibrary() bool {
	var replaces []*modfile.Replace
	if file, err := w.readGoWork(); err == nil {
		replaces = file.Replace
	}
	for _, m := range w.modules {
		if m.path() == modulePath {
			return true
		}
		replaces = append(replaces, m.file.Replace...)
	}
	return slices.ContainsFunc(replaces, func(r *modfile.Replace) bool { return r.Old.Path == modulePath && r.Old.Version == "" })
}
