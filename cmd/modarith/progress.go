package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/modarith/modarith/internal/numtheory/factoring"
)

// A progress draws a bar once work has taken a second. A nil one, which is what
// anything but a terminal gets, does nothing.
type progress struct {
	done, total atomic.Int64 // total is 0 if it is not known
	hidden      atomic.Bool
	detail      atomic.Pointer[string] // follows the label, unless it is nil

	mu       sync.Mutex // held while the terminal is written
	bar      *progressbar.ProgressBar
	screen   *lineWriter // where the bar is drawn
	finished chan struct{}

	last chunk // of the input, that the goroutine which reads it is working on
}

// A chunk is what one read of the input returned.
type chunk struct{ start, size, linesBefore, lines int64 }

// A lineWriter knows how much it has written on the line, and so can wipe it. The bar's
// own Clear writes no more than a carriage return on Windows.
//
// Later versions of the bar turn their spinner from a goroutine of their own, which would draw over the
// results. So a lineWriter drops what is written outside a call of during.
type lineWriter struct {
	w     io.Writer
	mu    sync.Mutex
	open  bool
	width int
}

func (l *lineWriter) during(draw func()) {
	setOpen := func(open bool) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.open = open
	}
	setOpen(true)
	defer setOpen(false)
	draw()
}

func (l *lineWriter) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.open {
		return len(p), nil
	}
	for part := range bytes.SplitSeq(p, []byte("\r")) {
		l.width = max(l.width, utf8.RuneCount(part))
	}
	return l.w.Write(p)
}

func (l *lineWriter) wipe() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.width > 0 {
		fmt.Fprintf(l.w, "\r%*s\r", l.width, "")
		l.width = 0
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func newProgress(stderr io.Writer, label string) *progress {
	if file, ok := stderr.(*os.File); !ok || !isTerminal(file) {
		return nil
	}
	p := &progress{finished: make(chan struct{})}
	go func() {
		for wait := time.Second; ; wait = 100 * time.Millisecond {
			select {
			case <-p.finished:
				return
			case <-time.After(wait):
				p.draw(stderr, label)
			}
		}
	}()
	return p
}

func (p *progress) draw(stderr io.Writer, label string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hidden.Load() {
		return
	}
	total := cmp.Or(p.total.Load(), -1)
	if p.bar == nil {
		p.screen = &lineWriter{w: stderr}
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(p.screen), progressbar.OptionSetDescription(label),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	}
	if detail := p.detail.Load(); detail != nil {
		label += ": " + *detail
	}
	p.screen.during(func() {
		p.bar.Describe(label)
		if total < 0 {
			_ = p.bar.Add(1) // turns the spinner
		} else {
			_ = p.bar.Set64(min(p.done.Load(), total-1)) // a full bar would stay
			_ = p.bar.RenderBlank()                      // Set64 draws nothing unless the percentage has changed
		}
	})
}

// clear wipes the bar, which the next draw brings back. The caller holds mu.
func (p *progress) clear() {
	if p.bar != nil {
		p.screen.wipe()
	}
}

func (p *progress) stop() {
	if p != nil {
		p.hidden.Store(true)
		close(p.finished)
		p.mu.Lock()
		defer p.mu.Unlock()
		p.clear()
	}
}

func (p *progress) set(done, total int64) {
	if p != nil {
		p.done.Store(done)
		p.total.Store(total)
	}
}

// watch returns the context for a new case, under which the bar tells how any factoring goes.
func (p *progress) watch(ctx context.Context) context.Context {
	if p == nil {
		return ctx
	}
	p.detail.Store(nil)
	return factoring.Watch(ctx, func(f factoring.Progress) {
		detail := describeFactoring(f)
		p.detail.Store(&detail)
	})
}

// describeFactoring keeps to about half of a line. If it cannot list every factor, it counts them.
func describeFactoring(f factoring.Progress) string {
	const room = 32
	found := fmt.Sprintf("found %d factors, ", len(f.Primes))
	if n := len(f.Primes); n == 0 {
		found = ""
	} else if n < room/2 && f.Primes[n-1].BitLen() < 4*room {
		if list := strings.Trim(fmt.Sprint(f.Primes), "[]"); len(list) <= room || n == 1 {
			found = "found " + list + ", "
		}
	}
	return fmt.Sprintf("%sseeking %d bits", found, f.Bits)
}

// around returns a writer that keeps the bar out of the way of w.
func (p *progress) around(w io.Writer) io.Writer {
	if p == nil {
		return w
	}
	return writerFunc(func(text []byte) (int, error) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.clear()
		return w.Write(text)
	})
}

// reading returns r, and has the bar follow it. A person typing gets no bar.
func (p *progress) reading(r io.Reader) io.Reader {
	file, ok := r.(*os.File)
	if p == nil || !ok {
		return r
	}
	p.hidden.Store(isTerminal(file))
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return r
	}
	p.set(0, info.Size())
	return readerFunc(func(buf []byte) (int, error) {
		n, err := r.Read(buf[:min(int64(len(buf)), max(info.Size()/100, 1<<15))])
		p.last = chunk{p.last.start + p.last.size, int64(n), p.last.linesBefore + p.last.lines, int64(bytes.Count(buf[:n], []byte("\n")))}
		return n, err
	})
}

// atLine moves the bar to the start of that line of the input, counted from 1. Within
// a chunk, it takes the lines to be equally long.
func (p *progress) atLine(line int) {
	if p != nil {
		c := p.last
		p.done.Store(c.start + c.size*min(max(int64(line)-1-c.linesBefore, 0), c.lines)/max(c.lines, 1))
	}
}

type (
	writerFunc func([]byte) (int, error)
	readerFunc func([]byte) (int, error)
)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
func (f readerFunc) Read(p []byte) (int, error)  { return f(p) }
