package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A journal remembers how files and folders were, so that they can be put back.
type journal struct {
	files   map[string][]byte // the old text, or nil if there was no such file
	folders map[string]string // where the old folder was moved
	scratch []string          // folders to remove in the end, either way
}

func newJournal() *journal { return &journal{files: map[string][]byte{}, folders: map[string]string{}} }

// watch remembers files that something is about to change or create.
func (j *journal) watch(paths ...string) error {
	for _, path := range paths {
		if _, known := j.files[path]; known {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		j.files[path] = text // not nil for an empty file
	}
	return nil
}

// write replaces the text of a file in place, which keeps its mode and its links.
func (j *journal) write(path string, text []byte) error {
	if err := j.watch(path); err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}

// scratchIn returns a new folder inside dir, so on the same device, whose name the go command ignores.
func (j *journal) scratchIn(dir string) (string, error) {
	scratch, err := os.MkdirTemp(dir, ".modarithfix-")
	if err == nil {
		j.scratch = append(j.scratch, scratch)
	}
	return scratch, err
}

// replaceFolder moves the folder at path aside, and puts another in its place.
func (j *journal) replaceFolder(path, replacement string) error {
	scratch, err := j.scratchIn(filepath.Dir(path))
	if err != nil {
		return err
	}
	aside := filepath.Join(scratch, filepath.Base(path))
	if err := os.Rename(path, aside); err != nil {
		return err
	}
	j.folders[path] = aside
	return os.Rename(replacement, path)
}

// undo puts everything back. It goes on after an error, and then keeps the old folders.
func (j *journal) undo() (failures error) {
	for path, old := range j.files {
		now, err := os.ReadFile(path)
		switch {
		case old == nil && err == nil:
			failures = errors.Join(failures, os.Remove(path))
		case old != nil && (err != nil || !bytes.Equal(now, old)):
			failures = errors.Join(failures, os.WriteFile(path, old, 0o666))
		}
	}
	for path, aside := range j.folders {
		if err := errors.Join(os.RemoveAll(path), os.Rename(aside, path)); err != nil {
			failures = errors.Join(failures, fmt.Errorf("the old %s is in %s: %w", shortPath(path), aside, err))
			j.scratch = slices.DeleteFunc(j.scratch, func(dir string) bool { return dir == filepath.Dir(aside) })
		}
	}
	return errors.Join(failures, j.close())
}

// close removes the scratch folders, after which nothing can be undone.
func (j *journal) close() (failures error) {
	for _, dir := range j.scratch {
		failures = errors.Join(failures, os.RemoveAll(dir))
	}
	return failures
}

// finish keeps the changes if err is nil. Otherwise it undoes them, and says so in the error.
func (j *journal) finish(err error) error {
	if err == nil {
		return j.close()
	}
	if failures := j.undo(); failures != nil {
		return fmt.Errorf("%w\nSome files could not be put back:\n%w", err, failures)
	}
	return advice{err.Error(), "Every file is as it was."}
}
