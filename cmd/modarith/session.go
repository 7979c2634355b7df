package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// A session is one run of a command: its flags, input and output.
type session struct {
	cmd       *cli.Command
	hex, json bool
	maxBits   int
	timeout   time.Duration

	out      *promptWriter
	errOut   io.Writer
	progress *progress
	failed   bool
	queue    queue
}

// withSession runs work, and returns errReported if any case failed.
func withSession(cmd *cli.Command, work func(*session) error) error {
	root := cmd.Root()
	s := &session{
		cmd: cmd, hex: cmd.Bool("hex"), json: cmd.Bool("json"), maxBits: defaultMaxBits, timeout: cmd.Duration("timeout"),
		progress: newProgress(root.ErrWriter, cmd.Name),
	}
	defer s.progress.stop()
	s.out, s.errOut = newPromptWriter(s.progress.around(root.Writer)), s.progress.around(root.ErrWriter)
	if cmd.IsSet("max-bits") {
		if s.maxBits = cmd.Int("max-bits"); s.maxBits < 1 || s.maxBits > number.MaxBits {
			return usagef("--max-bits must be from 1 to %d", number.MaxBits)
		}
	}
	if cmd.IsSet("timeout") && s.timeout <= 0 {
		return usagef("--timeout must be positive")
	}
	if err := cmp.Or(work(s), s.flush()); err != nil || !s.failed {
		return err
	}
	return errReported
}

func (s *session) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.timeout)
}

// flush delivers every answer that is due.
func (s *session) flush() error {
	s.drain()
	return s.out.Flush()
}

// eachRow calls f for every row of the input, up to its first error.
func (s *session) eachRow(ctx context.Context, format cases.Format, f func(cases.Row) error) error {
	in := s.cmd.Root().Reader
	if path := s.cmd.String("file"); s.cmd.IsSet("file") && path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return usageError{err}
		}
		defer file.Close()
		in = file
	}
	in = s.progress.reading(in)
	reader := cases.NewReader(readerFunc(func(p []byte) (int, error) {
		if err := s.flush(); err != nil { // before waiting for input
			return 0, err
		}
		return readUntil(ctx, in, p)
	}), format)
	reader.Note = func(line int, text string) { fmt.Fprintf(s.errOut, "modarith: line %d: %s\n", line, text) }
	for ctx.Err() == nil {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := f(row); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// readUntil is in.Read, but gives up at the deadline of ctx. The read then goes on,
// so p must not be used again.
func readUntil(ctx context.Context, in io.Reader, p []byte) (int, error) {
	if _, limited := ctx.Deadline(); !limited {
		return in.Read(p)
	}
	if ctx.Err() != nil {
		return 0, ctx.Err()
	}
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = in.Read(p)
		done <- err
	}()
	select {
	case err := <-done:
		return n, err
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}
