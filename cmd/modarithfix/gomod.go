package main

// This file makes the changes to go.mod and go.work.

import (
	"bytes"
	"context"
	"go/version"
	"os"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// leastGo is modarith's own go line, which no module that requires it may be below.
const leastGo = "1.24"

func isOlder(a, b string) bool { return version.Compare("go"+a, "go"+b) < 0 }

// standsAlone reports whether the module builds outside its workspace. If not, go mod tidy, which ignores
// go.work, would look for its neighbours on the network.
func (w *workspace) standsAlone(ctx context.Context, m *mainModule) bool {
	if w.workFile == "" {
		return true
	}
	_, err := goCommand(ctx, m.dir, "GOWORK=off", "list", "-mod=readonly", "-deps", "-test", "./...")
	return err == nil
}

// raiseGoLine comes before modarith is added. Below Go 1.17 every requirement of every dependency counts,
// so that what modarith's other packages need would upgrade the module's own. Raising the line with
// go mod tidy keeps the versions that were selected.
func (m *mainModule) raiseGoLine(ctx context.Context, tidy bool) (err error) {
	switch {
	case !isOlder(m.goLine(), leastGo):
	case tidy:
		_, err = goCommand(ctx, m.dir, "GOWORK=off", "mod", "tidy", "-e", "-go="+leastGo)
	default:
		_, err = goCommand(ctx, m.dir, "GOWORK=off", "mod", "edit", "-go="+leastGo)
	}
	return err
}

// require adds modarith at that version, unless the module has a later one. It goes beside the direct
// requirements, where go mod edit would put it in the last block.
func (m *mainModule) require(j *journal, libraryVersion string) error {
	file, err := readGoMod(m.goMod())
	if err != nil {
		return err
	}
	switch i := slices.IndexFunc(file.Require, func(r *modfile.Require) bool { return r.Mod.Path == modulePath }); {
	case i < 0:
		library := &modfile.Require{Mod: module.Version{Path: modulePath, Version: libraryVersion}}
		file.SetRequireSeparateIndirect(append(distinct(file.Require), library))
	case semver.Compare(file.Require[i].Mod.Version, libraryVersion) >= 0:
		return nil
	default:
		if err := file.AddRequire(modulePath, libraryVersion); err != nil {
			return err
		}
	}
	file.Cleanup()
	return j.write(m.goMod(), modfile.Format(file.Syntax))
}

// distinct returns the latest requirement of each module. A merge can leave several in a go.mod.
func distinct(all []*modfile.Require) (latest []*modfile.Require) {
	for _, r := range all {
		switch i := slices.IndexFunc(latest, func(seen *modfile.Require) bool { return seen.Mod.Path == r.Mod.Path }); {
		case i < 0:
			latest = append(latest, r)
		case semver.Compare(r.Mod.Version, latest[i].Mod.Version) > 0:
			latest[i] = r
		}
	}
	return latest
}

// tidy goes on past packages that cannot be found, as a module may have been broken in places before.
// The check of the build finds any that matter.
func (m *mainModule) tidy(ctx context.Context) error {
	_, err := goCommand(ctx, m.dir, "GOWORK=off", "mod", "tidy", "-e")
	return err
}

// oldDefaults returns the value of godebug's default that keeps the behaviour of the old go line under the
// new, or "" if none is needed.
func oldDefaults(oldLine, newLine string, settings []*modfile.Godebug) string {
	old := version.Lang("go" + oldLine)
	if old == version.Lang("go"+newLine) || slices.ContainsFunc(settings, func(s *modfile.Godebug) bool { return s.Key == "default" }) {
		return ""
	}
	return old
}

// A goLineChange is what happened to the go line of a go.mod or a go.work.
type goLineChange struct {
	path, old, new string
	defaults       string // that were written to keep the old behaviour, or ""
}

// settle keeps in go.mod what the go command has changed without need: the GODEBUG defaults, and the
// lack of a toolchain line.
func (m *mainModule) settle(j *journal) (goLineChange, error) {
	file, err := readGoMod(m.goMod())
	if err != nil {
		return goLineChange{}, err
	}
	c := goLineChange{m.goMod(), m.goLine(), file.Go.Version, oldDefaults(m.goLine(), file.Go.Version, file.Godebug)}
	if m.file.Toolchain == nil {
		file.DropToolchainStmt()
	}
	file.Cleanup()
	return c, j.write(m.goMod(), withDefaults(modfile.Format(file.Syntax), c))
}

// withDefaults adds the godebug line for c, if it has one, below the go line and any toolchain line.
func withDefaults(text []byte, c goLineChange) []byte {
	if c.defaults == "" {
		return text
	}
	lines, at := bytes.SplitAfter(text, []byte("\n")), 0
	for i, line := range lines {
		if bytes.HasPrefix(line, []byte("go ")) || bytes.HasPrefix(line, []byte("toolchain ")) {
			at = i + 1
		}
	}
	return bytes.Join(slices.Insert(lines, at, []byte("\ngodebug default="+c.defaults+"\n")), nil)
}

// raiseGoLine brings the go line of go.work up to the modules', and keeps its GODEBUG defaults, which in a
// workspace are the only ones that count.
func (w *workspace) raiseGoLine(j *journal, modules []goLineChange) (goLineChange, error) {
	file, err := w.readGoWork()
	if err != nil {
		return goLineChange{}, err
	}
	c := goLineChange{path: w.workFile, old: "1.18"} // what the go command takes a missing line for
	if file.Go != nil {
		c.old = file.Go.Version
	}
	c.new = c.old
	for _, m := range modules {
		if isOlder(c.new, m.new) {
			c.new = m.new
		}
	}
	if c.new == c.old {
		return c, nil
	}
	c.defaults = oldDefaults(c.old, c.new, file.Godebug)
	if err := file.AddGoStmt(c.new); err != nil {
		return c, err
	}
	return c, j.write(w.workFile, withDefaults(modfile.Format(file.Syntax), c))
}

// keepLineEnds gives CRLF back to the files that the go command has written with LF.
func (j *journal) keepLineEnds() error {
	for path, old := range j.files {
		now, err := os.ReadFile(path)
		if err != nil || bytes.Contains(now, []byte("\r\n")) {
			continue
		}
		if want := withLineEndsOf(old, now); !bytes.Equal(want, now) {
			if err := j.write(path, want); err != nil {
				return err
			}
		}
	}
	return nil
}
