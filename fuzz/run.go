package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// A Func computes an [Op]. It gets its own copies of the operands. To say that
// there is no result, it returns an error, or nil. Calls come one at a time, apart from
// any that timed out, and not on the caller's goroutine.
type Func func(operands ...*big.Int) (*big.Int, error)

var (
	// ErrSkip is what a Func returns for a case that it does not take.
	ErrSkip = errors.New("case skipped")
	// ErrBroken is wrapped by the error of a Func that cannot go on, such as one
	// whose process has died. That case is reported as it is, without shrinking.
	ErrBroken = errors.New("broken")
	// ErrCaseFailed is wrapped by every [CaseError].
	ErrCaseFailed = errors.New("case failed")
)

// A Target is a Func with a name.
type Target struct {
	Name string
	Func Func
}

// A CaseError is a case that a target got wrong.
type CaseError struct {
	Target   string
	Config   Config     // of the run that found it
	Case     int        // how many cases came before the one that failed
	Operands []*big.Int // after shrinking
	Reason   string
}

// Error describes the case, and gives a line for a regression test.
func (f *CaseError) Error() string {
	var hex []string
	for _, x := range f.Operands {
		hex = append(hex, fmt.Sprintf("%#x", x))
	}
	c := f.Config
	config := fmt.Sprintf("Op: %q", c.Op)
	if c.Aliased {
		config += ", Aliased: true"
	}
	if c.Timeout > 0 {
		config += fmt.Sprintf(", Timeout: %d", c.Timeout)
	}
	return fmt.Sprintf("%s fails on %s %s: %s\nfound with seed %d, after %d cases; to keep it as a test:\n\tfuzz.Replay(t, fuzz.Config{%s}, f, \"%s\")",
		f.Target, c.Op, strings.Join(hex, " "), f.Reason, c.Seed, f.Case, config, strings.Join(hex, `", "`))
}

// Unwrap returns [ErrCaseFailed].
func (f *CaseError) Unwrap() error { return ErrCaseFailed }

// TB is the part of testing.TB that this package needs.
type TB interface {
	Helper()
	Fatal(args ...any)
}

// Check fails t if f gets a case wrong, or skips them all.
func Check(t TB, c Config, f Func) {
	t.Helper()
	c.Cases = cmp.Or(c.Cases, 10000)
	counts, err := Run(context.Background(), c, Target{"the function", f})
	if err == nil && counts[0] == 0 {
		err = errs.OfKind(&ErrSkip, "the function skipped every case")
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Replay is [Check] on one case, whose operands are in Go's syntax. It need not be in
// the domain of c, of which only Op, Aliased and Timeout count.
func Replay(t TB, c Config, f Func, operands ...string) {
	t.Helper()
	c = Config{Op: c.Op, Aliased: c.Aliased, Timeout: c.Timeout, BadModulus: true}
	a, name := make([]*big.Int, len(operands)), fmt.Sprint(c.Op, " ", strings.Join(operands, " "))
	for i, text := range operands {
		a[i], _ = new(big.Int).SetString(text, 0)
	}
	if err := c.check(); err != nil {
		t.Fatal(err)
	} else if len(a) != c.Op.arity() || slices.Contains(a, nil) || !c.admits(a) {
		t.Fatal(name + " is not a case")
	} else if v := c.judge(f, a, c.Op.oracle(a)); v.skipped || v.reason != "" {
		t.Fatal(name + ": " + cmp.Or(v.reason, "the function skipped the case"))
	}
}

// Run gives each case to every target, until it has run c.Cases or ctx is done. It
// returns how many each target took. The error for a wrong result is a [*CaseError];
// that ctx is done is no error.
func Run(ctx context.Context, c Config, targets ...Target) (counts []int, err error) {
	if err := c.check(); err != nil || len(targets) == 0 {
		return nil, err
	}
	g := NewGenerator(c.Seed)
	counts = make([]int, len(targets))
	for n := 0; (c.Cases == 0 || n < c.Cases) && ctx.Err() == nil; n++ {
		a := c.next(g, c.widest())
		if a == nil {
			return counts, errs.OfKind(&errs.ErrArgument, "the domain has no cases")
		}
		want := c.Op.oracle(a)
		for i, target := range targets {
			if ctx.Err() != nil {
				break
			}
			v := c.judge(target.Func, a, want)
			if !v.skipped {
				counts[i]++
			}
			if v.reason != "" {
				s := shrinker{ctx: ctx, config: &c, f: target.Func, best: a, verdict: v}
				s.run(g)
				return counts, &CaseError{Target: target.Name, Config: c, Case: n, Operands: s.best, Reason: s.verdict.reason}
			}
		}
	}
	return counts, nil
}
