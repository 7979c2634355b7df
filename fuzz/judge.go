package fuzz

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"
	"time"
)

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

// judge runs f on a case, apart from the caller, so that a hang is a verdict too.
func (c *Config) judge(f Func, a []*big.Int, want *big.Int) verdict {
	limit, done := cmp.Or(c.Timeout, 30*time.Second), make(chan verdict, 1)
	timer := time.NewTimer(limit)
	defer timer.Stop()
	var abandoned atomic.Bool
	go func() {
		v := verdict{reason: "the function ended its goroutine, as t.Fatal does", broken: true}
		defer func() { done <- v }()
		v = c.compare(func(a ...*big.Int) (*big.Int, error) {
			if abandoned.Load() { // a late result must not lead to more calls
				return nil, ErrBroken
			}
			timer.Reset(limit)
			return f(a...)
		}, a, want)
	}()
	select {
	case v := <-done:
		return v
	case <-timer.C:
		abandoned.Store(true)
		return verdict{reason: fmt.Sprint("no result in ", limit), broken: true}
	}
}

func (c *Config) compare(f Func, a []*big.Int, want *big.Int) (v verdict) {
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
