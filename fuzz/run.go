package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Func computes an [Op]. It gets its own copies of the operands. To say that
// there is no result, it returns an error, or nil.
type Func func(operands ...*big.Int) (*big.Int, error)

var (
	// ErrSkip is what a Func returns for a case that it does not take.
	ErrSkip = errors.New("case skipped")
	// ErrBroken is wrapped by the error of a Func that cannot go on, such as one
	// whose process has died. That case is reported as it is, without shrinking.
	ErrBroken = errors.New("broken")
)

// A Target is a Func with a name.
type Target struct {
	Name string
	Func Func
}

// A CaseError is a case that a target got wrong.
type CaseError struct {
	Target   string
	Op       Op
	Seed     uint64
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
	return fmt.Sprintf("%s fails on %s %s: %s\nfound with seed %d, after %d cases; to keep it as a test:\n\tfuzz.Replay(t, %q, f, \"%s\")",
		f.Target, f.Op, strings.Join(hex, " "), f.Reason, f.Seed, f.Case, f.Op, strings.Join(hex, `", "`))
}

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
		err = errors.New("the function skipped every case")
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Replay fails t if f gets one case wrong. The operands are in Go's syntax.
func Replay(t TB, op Op, f Func, operands ...string) {
	t.Helper()
	c, a := Config{Op: op, BadModulus: true, Aliased: true}, make([]*big.Int, len(operands))
	for i, text := range operands {
		a[i], _ = new(big.Int).SetString(text, 0)
	}
	if c.check() != nil || len(a) != op.arity() || slices.Contains(a, nil) || !c.admits(a) {
		t.Fatal(fmt.Sprintf("%s %v is not a case", op, operands))
		return
	}
	// The failure may have needed equal operands apart, or as one pointer.
	for _, c.Aliased = range []bool{false, true} {
		if v := c.judge(f, a, op.oracle(a)); v.reason != "" {
			t.Fatal(fmt.Sprintf("%s %s: %s", op, strings.Join(operands, " "), v.reason))
			return
		}
	}
}

// Run gives each case to every target, until it has run c.Cases or ctx is done. It
// returns how many each target took. The error for a wrong result is a [*CaseError];
// that ctx is done is no error.
func Run(ctx context.Context, c Config, targets ...Target) (counts []int, err error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	g := NewGenerator(c.Seed)
	counts = make([]int, len(targets))
	for n := 0; (c.Cases == 0 || n < c.Cases) && ctx.Err() == nil; n++ {
		a := c.next(g, c.widest())
		if a == nil {
			return counts, errors.New("the domain has no cases")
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
				return counts, &CaseError{Target: target.Name, Op: c.Op, Seed: c.Seed, Case: n, Operands: s.best, Reason: s.verdict.reason}
			}
		}
	}
	return counts, nil
}

type verdict struct {
	reason          string // "" if the target is not wrong
	skipped, broken bool
}

var errNoResult = errors.New("no result")

// onCopies returns f, kept from the harness's own numbers.
func (c *Config) onCopies(f Func) Func {
	return func(a ...*big.Int) (*big.Int, error) {
		copies := make([]*big.Int, len(a))
		for i, x := range a {
			copies[i] = new(big.Int).Set(x)
			if same := slices.IndexFunc(a, func(y *big.Int) bool { return x.Cmp(y) == 0 }); c.Aliased {
				copies[i] = copies[same]
			}
		}
		z, err := f(copies...)
		if err != nil || z == nil {
			return nil, cmp.Or(err, errNoResult)
		}
		return new(big.Int).Set(z), nil
	}
}

func (c *Config) judge(f Func, a []*big.Int, want *big.Int) (v verdict) {
	defer func() {
		if r := recover(); r != nil {
			v.reason = fmt.Sprint("panic: ", r)
		}
	}()
	// An identity's extra calls may break the target too.
	watched := func(a ...*big.Int) (*big.Int, error) {
		z, err := c.onCopies(f)(a...)
		if errors.Is(err, ErrBroken) && !v.broken {
			v = verdict{reason: err.Error(), broken: true}
		}
		return z, err
	}
	switch got, err := watched(a...); {
	case v.broken, err != nil && want == nil && !errors.Is(err, ErrSkip):
	case errors.Is(err, ErrSkip):
		v.skipped = true
	case err != nil:
		v.reason = fmt.Sprintf("got the error %q, want %#x", err, want)
	case want == nil:
		v.reason = fmt.Sprintf("got %#x, want an error", got)
	case got.Cmp(want) != 0:
		v.reason = fmt.Sprintf("got %#x, want %#x", got, want)
	default:
		if broken := c.Op.identity(watched, a, got); !v.broken {
			v.reason = broken
		}
	}
	return v
}
