package main

import (
	"cmp"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress draws a bar once work has taken a second. A nil one, which is what
// anything but a terminal gets, does nothing.
type progress struct {
	done, total atomic.Int64 // total is 0 if it is not known
	hidden      atomic.Bool

	mu       sync.Mutex // held while the terminal is written
	bar      *progressbar.ProgressBar
	finished chan struct{}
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
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(stderr), progressbar.OptionSetDescription(label),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	}
	if total < 0 {
		_ = p.bar.Add(1) // turns the spinner
	} else {
		_ = p.bar.Set64(min(p.done.Load(), total-1)) // a full bar would stay
	}
}

// clear wipes the bar, which the next draw brings back. The caller holds mu.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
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
	// What was read before this read has been worked on.
	var read int64
	return readerFunc(func(buf []byte) (int, error) {
		p.set(read, info.Size())
		n, err := r.Read(buf[:min(int64(len(buf)), max(info.Size()/100, 1<<15))])
		read += int64(n)
		return n, err
	})
}

type (
	writerFunc func([]byte) (int, error)
	readerFunc func([]byte) (int, error)
)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
func (f readerFunc) Read(p []byte) (int, error)  { return f(p) }
