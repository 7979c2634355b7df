package main

import (
	"context"
	"os"
	"runtime/debug"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// ownVersion returns what names this tool's source after an @: a tag, a commit, or failing those, the
// main branch. The tool is a module of its own, in the library's repository.
func ownVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "main"
	}
	version, _, _ := strings.Cut(info.Main.Version, "+") // a checkout with changes adds +dirty
	if commit, err := module.PseudoVersionRev(version); err == nil {
		return commit
	}
	if semver.IsValid(version) {
		return version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return setting.Value
		}
	}
	return "main"
}

// libraryVersion downloads modarith at the tool's own version, and returns that as go.mod must spell it.
func libraryVersion(ctx context.Context) (string, error) {
	// The question is asked outside the user's module, where a vendor folder would forbid it.
	query := modulePath + "@" + ownVersion()
	version, err := goCommand(ctx, os.TempDir(), "GOWORK=off", "GOFLAGS=", "list", "-m", "-mod=readonly", "-f", "{{.Version}}", query)
	if err != nil {
		return "", advice{"cannot find " + query + ": " + err.Error(), "Tell git where it is, as the README does, or add a replace line for it to go.mod."}
	}
	return version, nil
}
