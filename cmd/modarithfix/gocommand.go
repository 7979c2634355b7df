package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// runGo runs the go command in dir, or if that is "", here. Leading arguments such as GOWORK=off go
// to its environment.
func runGo(ctx context.Context, dir string, args ...string) (stdout, stderr string, err error) {
	first := slices.IndexFunc(args, func(arg string) bool { return !strings.Contains(arg, "=") })
	var out, log bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args[first:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &log
	cmd.Env = append(cmd.Environ(), args[:first]...)
	cmd.WaitDelay = time.Second // for a compiler or git that outlives the command, and holds its pipes
	if err = cmd.Run(); err != nil {
		name := strings.Join(args[first:min(first+2, len(args))], " ")
		err = fmt.Errorf("go %s: %w\n%s", name, err, excerpt(log.String()))
	}
	return out.String(), log.String(), err
}

// goCommand is runGo for a command whose only result is its output, which it trims.
func goCommand(ctx context.Context, dir string, args ...string) (string, error) {
	out, _, err := runGo(ctx, dir, args...)
	return strings.TrimSpace(out), err
}

// decodeAll reads the JSON objects that go list prints one after another.
func decodeAll(text string) (all []listedPackage, err error) {
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var next listedPackage
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF):
			return all, nil
		case err != nil:
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		all = append(all, next)
	}
}

// excerpt returns the first few lines of a tool's complaint, indented, and without its notes of progress.
func excerpt(log string) string {
	const most = 4
	var lines []string
	for line := range strings.Lines(log) {
		line = strings.TrimSpace(line)
		isProgress := strings.HasPrefix(line, "go: downloading ") || strings.HasPrefix(line, "go: finding ") || strings.HasPrefix(line, "# ")
		if line != "" && !isProgress {
			lines = append(lines, "  "+line)
		}
	}
	if len(lines) > most {
		lines = append(lines[:most], "  ...")
	}
	return strings.Join(lines, "\n")
}

// shortPath returns a path from the current folder, if the file lies below that.
func shortPath(path string) string {
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return path
}

func shortPosition(p token.Position) string {
	return fmt.Sprintf("%s:%d", shortPath(p.Filename), p.Line)
}

// isWithin reports whether path is dir, or lies below it.
func isWithin(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}
