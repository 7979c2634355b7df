package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"sync"
	"time"
)

// The methods that return an answer give its text, or with --json its value.

func (s *session) number(x *big.Int) string {
	var text string
	switch {
	case s.hex:
		text = fmt.Sprintf("%#x", x)
	case x.IsUint64():
		text = strconv.FormatUint(x.Uint64(), 10)
	default:
		text = x.String()
	}
	return s.word(text)
}

// word takes text that needs no escapes.
func (s *session) word(text string) string {
	if s.json {
		return `"` + text + `"`
	}
	return text
}

// none is the answer where there is no number.
func (s *session) none() string {
	if s.json {
		return "null"
	}
	return "none"
}

// result is number for the return values of a library function.
func (s *session) result(x *big.Int, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return s.number(x), nil
}

// list puts answers on one line.
func (s *session) list(answers []string) string { return s.join(answers, " ") }

// lines puts each answer on its own line.
func (s *session) lines(answers []string) string { return s.join(answers, "\n") }

func (s *session) join(answers []string, separator string) string {
	if s.json {
		return "[" + strings.Join(answers, ",") + "]"
	}
	return strings.Join(answers, separator)
}

func mapped[S, T any](xs []S, f func(S) T) []T {
	ys := make([]T, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

// finish prints the answer to a case, or its error. line is 0 for no line.
func (s *session) finish(line int, answer string, err error) {
	s.drain()
	var cause string
	if err != nil {
		cause = s.withoutSecrets(describe(err))
	}
	switch {
	case err != nil && s.json:
		message, _ := json.Marshal(cause)
		answer = `{"error":` + string(message) + "}"
	case err != nil:
		answer = "error"
	case s.json:
		answer = `{"result":` + answer + "}"
	}
	// The writer keeps its first error for the next Flush that is checked.
	_, _ = s.out.Write(append([]byte(answer), '\n'))
	if err != nil {
		_ = s.out.Flush()
		s.failed = true
		s.note(line, cause)
	}
}

// note writes to standard error. line is 0 for no line.
func (s *session) note(line int, text string) {
	if line > 0 {
		fmt.Fprintf(s.errOut, "modarith: line %d: %s\n", line, text)
	} else {
		fmt.Fprintln(s.errOut, "modarith:", text)
	}
}

var contextWords = strings.NewReplacer(context.DeadlineExceeded.Error(), "timed out", context.Canceled.Error(), "interrupted")

func describe(err error) string { return contextWords.Replace(err.Error()) }

// A promptWriter buffers, but not for long: an answer must not wait on a slow case
// after it, nor be lost if that one is interrupted.
type promptWriter struct {
	mu    sync.Mutex
	buf   *bufio.Writer
	timer *time.Timer // set while there is something to flush
}

func newPromptWriter(w io.Writer) *promptWriter {
	return &promptWriter{buf: bufio.NewWriterSize(w, 1<<16)}
}

func (w *promptWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.timer == nil {
		w.timer = time.AfterFunc(50*time.Millisecond, func() { _ = w.Flush() })
	}
	return w.buf.Write(p)
}

func (w *promptWriter) Flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.timer != nil {
		w.timer.Stop()
		w.timer = nil
	}
	return w.buf.Flush()
}
