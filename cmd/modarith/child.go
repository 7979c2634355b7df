package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/fuzz"
)

// A child is a program that answers cases, a line for a line.
type child struct {
	in      io.WriteCloser
	out     *bufio.Scanner
	timeout time.Duration
	end     func() // kills it, with all that it started, and waits
	status  string // set by end
}

func startChild(ctx context.Context, command string, timeout time.Duration, stderr io.Writer) (*child, error) {
	ctx, kill := context.WithCancel(ctx)
	cmd := shellCommand(ctx, command)
	cmd.Stderr, cmd.WaitDelay = stderr, time.Second
	in, errIn := cmd.StdinPipe()
	out, errOut := cmd.StdoutPipe()
	err := errors.Join(errIn, errOut)
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return nil, err
	}
	c := &child{in: in, out: bufio.NewScanner(out), timeout: timeout}
	c.out.Buffer(nil, 1<<20)
	c.end = sync.OnceFunc(func() {
		kill()
		_ = cmd.Wait() // the state says more
		c.status = cmd.ProcessState.String()
	})
	return c, nil
}

var (
	errAnswered = errors.New("error")
	answer      = regexp.MustCompile(`^-?(0[xX][[:xdigit:]]+|[0-9]+)$`)
)

func (c *child) ask(op fuzz.Op, operands []*big.Int) (*big.Int, error) {
	line := caseLine(op, operands)
	replied := make(chan bool, 1)
	go func() {
		// A failed write means that it has ended, but it may have said why.
		_, _ = fmt.Fprintln(c.in, line)
		replied <- c.out.Scan()
	}()
	broken := func(what string) error {
		c.end()
		return fmt.Errorf("%w: asked %s, it %s", fuzz.ErrBroken, number.Quote(line), what)
	}
	select {
	case <-time.After(c.timeout):
		return nil, broken(fmt.Sprintf("gave no answer in %v (does it flush each line?)", c.timeout))
	case ok := <-replied:
		if !ok && c.out.Err() != nil {
			return nil, broken("wrote no line that can be read: " + c.out.Err().Error())
		} else if !ok {
			c.end()
			return nil, broken("ended its output (" + c.status + ")")
		}
	}
	switch reply := strings.TrimSpace(c.out.Text()); {
	case reply == "error":
		return nil, errAnswered
	case answer.MatchString(reply):
		return number.Parse(reply, number.MaxBits)
	default:
		return nil, broken(fmt.Sprintf(`answered %s, which is neither a number nor "error"`, number.Quote(reply)))
	}
}
