//go:build !unix && !windows

package main

import (
	"context"
	"os/exec"
)

// shellCommand is for systems such as WebAssembly, where starting it fails with an error that says so.
func shellCommand(ctx context.Context, command string) *exec.Cmd {
	return exec.CommandContext(ctx, "sh", "-c", command)
}
