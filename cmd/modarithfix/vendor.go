package main

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A vendorFolder is that of a module, or of a workspace.
type vendorFolder struct {
	parent      string
	ofWorkspace bool
}

func (v vendorFolder) path() string { return filepath.Join(v.parent, "vendor") }

// vendorFolders returns those of the workspace and of the given modules that exist.
func (w *workspace) vendorFolders(modules []*mainModule) (folders []vendorFolder) {
	add := func(v vendorFolder) {
		// A go.work may lie beside a go.mod, so the first line tells whose the folder is.
		list, err := os.ReadFile(filepath.Join(v.path(), "modules.txt"))
		if err == nil && bytes.HasPrefix(list, []byte("## workspace")) == v.ofWorkspace {
			folders = append(folders, v)
		}
	}
	if w.workFile != "" {
		add(vendorFolder{filepath.Dir(w.workFile), true})
	}
	for _, m := range modules {
		add(vendorFolder{parent: m.dir})
	}
	return folders
}

// generate writes what the folder should hold to a scratch folder, and returns that.
func (v vendorFolder) generate(ctx context.Context, j *journal) (string, error) {
	scratch, err := j.scratchIn(v.parent)
	if err != nil {
		return "", err
	}
	fresh, command := filepath.Join(scratch, "vendor"), []string{"GOWORK=off", "mod"}
	if v.ofWorkspace {
		command = []string{"work"}
	}
	_, err = goCommand(ctx, v.parent, append(command, "vendor", "-e", "-o", fresh)...)
	return fresh, err
}

// checkUnedited fails if the folder holds anything that vendoring again would lose.
func (v vendorFolder) checkUnedited(ctx context.Context, j *journal) error {
	fresh, err := v.generate(ctx, j)
	if err != nil {
		return err
	}
	return fs.WalkDir(os.DirFS(v.path()), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path == "modules.txt" {
			return err
		}
		have, err := os.ReadFile(filepath.Join(v.path(), path))
		if err != nil {
			return err
		}
		if want, err := os.ReadFile(filepath.Join(fresh, path)); err != nil || !bytes.Equal(withoutCR(have), withoutCR(want)) {
			return advice{
				fmt.Sprintf("%s is not what the go command would vendor, and vendoring again would lose that.", shortPath(filepath.Join(v.path(), path))),
				"Move your edit to a copy of the module with a replace line, or if it can go, vendor again yourself.",
			}
		}
		return nil
	})
}

func (v vendorFolder) refresh(ctx context.Context, j *journal) error {
	fresh, err := v.generate(ctx, j)
	if err != nil {
		return err
	}
	return j.replaceFolder(v.path(), fresh)
}
